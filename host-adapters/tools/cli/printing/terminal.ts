import type { Writable } from 'node:stream';
import { inspect } from 'node:util';

const PROGRESS_MILLISECONDS = 100;
/** When the progress line was drawn, if it is on the screen. */
let progressAt: number | undefined;

/** A line on a terminal that each later one replaces. */
export function showProgress(describe: () => string): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  if (progressAt !== undefined && performance.now() - progressAt < PROGRESS_MILLISECONDS) return;
  clearProgress();
  process.stderr.write(describe().slice(0, (process.stderr.columns || 80) - 1));
  progressAt = performance.now();
}

function clearProgress(): void {
  if (progressAt !== undefined) process.stderr.write('\r\x1b[K');
  progressAt = undefined;
}

/** A line of the command's result, on standard output. */
export function print(text: string): void {
  clearProgress();
  process.stdout.write(`${text}\n`);
}

/** A line about the command's work, on standard error. */
export function note(text: string): void {
  clearProgress();
  process.stderr.write(`${text}\n`);
}

export function complain(problem: unknown): void {
  note(`tagloom: ${typeof problem === 'string' ? problem : inspect(problem)}`);
}

export function flushed(stream: Writable): Promise<unknown> {
  return new Promise((done) => stream.write('', done));
}

/** Rows, indented and aligned. */
export function columns(rows: readonly (readonly string[])[], indent = '  '): string {
  const width = (column: number) => Math.max(...rows.map((row) => row[column].length));
  return rows.map((row) => (indent + row.map((cell, at) => cell.padEnd(width(at))).join('  ')).trimEnd()).join('\n');
}

/** `1 page`, `2,000 pages`. */
export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}

/** Resolves at the first SIGINT or SIGTERM. A second one ends the process as usual. */
export function untilStopped(): Promise<'SIGINT' | 'SIGTERM'> {
  return new Promise((resolve) => {
    const stop = (signal: 'SIGINT' | 'SIGTERM') => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve(signal);
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
  });
}
