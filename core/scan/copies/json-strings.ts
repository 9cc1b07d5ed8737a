import { BACKSLASH, DOUBLE_QUOTE, LESS_THAN } from '../../source/bytes.js';
import type { Source } from '../../source/source.js';
import { Token } from '../tokens/token.js';
import { spanOf } from '../tokens/walk.js';

const LETTER_U = 0x75;
const ESCAPE = /\\(?:u([\dA-Fa-f]{4})|(.))/gs;
const SHORT_ESCAPES: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

type Range = [start: number, end: number];

/**
 * Returns a literal for each string of JSON in a script for which `change` returns another text. All else keeps its bytes.
 * Only the strings that hold one of `wanted`, or an escape that may stand for one, are decoded.
 */
export function rewriteStrings(
  json: Source,
  wanted: readonly number[],
  change: (text: string) => string | undefined,
): Token[] {
  const literals = (ranges: Range[], rewrite: typeof change) =>
    ranges.flatMap(([start, end]) => {
      const text = rewrite(unescaped(json.text(start, end)));
      return text === undefined
        ? []
        : Object.assign(new Token('literal', json, start, end), { body: spanOf(escaped(text)) });
    });
  const changed = literals(stringsWith(json, wanted), change);
  if (changed.length === 0 || !json.ascii(json.base, json.end).includes('<!--')) return changed;
  // If a `-->` were dropped and its `<!--` stayed, the script might not end at its end tag.
  return literals(stringsWith(json, [...wanted, LESS_THAN]), (text) => change(text) ?? text);
}

/** Returns ranges between quotes. Sites write JSON-LD by hand, so it may not be valid enough to parse. */
function stringsWith({ view, base }: Source, wanted: readonly number[]): Range[] {
  const isWanted = new Uint8Array(256);
  for (const byte of wanted) isWanted[byte] = 1;
  const ranges: Range[] = [];
  for (let at = 0; at < view.length; at++) {
    if (view[at] !== DOUBLE_QUOTE) continue;
    const start = ++at;
    let found = 0;
    for (; at < view.length && view[at] !== DOUBLE_QUOTE; at++) {
      if (view[at] === BACKSLASH && view[++at] === LETTER_U) found = 1;
      found |= isWanted[view[at]];
    }
    if (found) ranges.push([base + start, base + Math.min(at, view.length)]);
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
