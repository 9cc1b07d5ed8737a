import { BACKSLASH, DOUBLE_QUOTE } from '../../source/bytes.js';
import type { Source } from '../../source/source.js';
import { Token } from '../tokens/token.js';
import { spanOf } from '../tokens/walk.js';

const ESCAPE = /\\(?:u([\dA-Fa-f]{4})|(.))/gs;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

/** Returns a literal for each string of JSON in a script for which `change` returns another text. All else keeps its bytes. */
export function rewriteStrings(json: Source, change: (text: string) => string | undefined): Token[] {
  const strings = rangesOfStrings(json).map(([start, end]) => {
    const written = json.text(start, end);
    return { start, end, written, changed: change(unescaped(written)) };
  });
  if (strings.every(({ changed }) => changed === undefined)) return [];
  return strings.flatMap(({ start, end, written, changed }) => {
    // If a `-->` were dropped and its `<!--` stayed, the script might not end at its end tag.
    const text = changed ?? (written.includes('<!--') ? unescaped(written) : undefined);
    if (text === undefined) return [];
    return Object.assign(new Token('literal', json, start, end), { body: spanOf(escaped(text)) });
  });
}

/** Returns the range inside each pair of quotes. Sites write JSON-LD by hand, so it may not be valid enough to parse. */
function rangesOfStrings({ view, base }: Source): [start: number, end: number][] {
  const ranges: [number, number][] = [];
  for (let at = view.indexOf(DOUBLE_QUOTE); at >= 0; at = view.indexOf(DOUBLE_QUOTE, at + 1)) {
    const start = ++at;
    while (at < view.length && view[at] !== DOUBLE_QUOTE) at += view[at] === BACKSLASH ? 2 : 1;
    ranges.push([base + start, base + Math.min(at, view.length)]);
  }
  return ranges;
}

function unescaped(written: string): string {
  return written.replace(ESCAPE, (_, hex, char) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (SHORT_ESCAPES[char] ?? char),
  );
}

/** The result is ASCII without `<`, so it fits a script in any encoding. */
function escaped(text: string): string {
  const toEscape = (char: string) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(/[^ -;=-~]/g, toEscape);
}
