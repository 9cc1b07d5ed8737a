import type { Writable } from 'node:stream';
import { inspect } from 'node:util';

/** A line of the command's result, on standard output. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** A line about the command's work, on standard error. */
export function note(text: string): void {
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
