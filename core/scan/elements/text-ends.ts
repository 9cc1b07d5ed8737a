import { BANG, DASH, endsElementName, GREATER_THAN, hasText, LESS_THAN, SLASH } from '../../source/bytes.js';
import type { Searcher } from '../search/searcher.js';
import { waitAt } from '../search/waiting.js';

// Each search returns an offset, or a `waitAt` result for where it must resume when more bytes have come.

/** Returns the offset of the `-->` or `--!>` that ends a comment. */
export function findCommentEnd(searcher: Searcher, from: number, end: number): number {
  const bytes = searcher.bytes;
  for (let at = searcher.find(GREATER_THAN, from + 2, end); at < end; at = searcher.find(GREATER_THAN, at + 1, end)) {
    const dashes = bytes[at - 1] === BANG ? at - 3 : at - 2;
    if (dashes >= from && bytes[dashes] === DASH && bytes[dashes + 1] === DASH) return dashes;
  }
  return waitAt(Math.max(from, end - 3));
}

/** Returns the offset after `]]>`. */
export function findCdataEnd(searcher: Searcher, from: number): number {
  const end = searcher.bytes.length;
  for (let at = searcher.find(GREATER_THAN, from + 2, end); at < end; at = searcher.find(GREATER_THAN, at + 1, end)) {
    if (hasText(searcher.bytes, at - 2, ']]')) return at + 1;
  }
  return waitAt(Math.max(from, end - 2));
}

const PLAIN = 0;
const ESCAPED = 1;
const DOUBLE_ESCAPED = 2;

/** Finds the end tag of a raw-text element. */
export class RawTextEnd {
  name = '';
  /** After `<!--` and `<script>`, a script's first end tag doesn't end it. */
  #escapes = PLAIN;

  reset(name: string): void {
    this.name = name;
    this.#escapes = PLAIN;
  }

  /** Returns the offset of the end tag's `<`. */
  find(searcher: Searcher, from: number): number {
    const { bytes } = searcher;
    const { name } = this;
    if (name === 'plaintext') return waitAt(bytes.length);
    for (let at = from; ; at++) {
      at = this.#escapes === PLAIN ? searcher.find(LESS_THAN, at, bytes.length) : nextDashOrTag(bytes, at);
      if (at + 1 >= bytes.length) return waitAt(Math.min(at, bytes.length));
      const next = bytes[at + 1];
      if (bytes[at] === LESS_THAN && next !== SLASH && next !== BANG && this.#escapes === PLAIN) continue;
      if (at + name.length + 3 > bytes.length) return waitAt(at);
      if (bytes[at] === DASH) {
        if (hasText(bytes, at, '-->')) this.#escapes = PLAIN;
      } else if (next === SLASH) {
        if (!this.isNameAt(bytes, at + 2)) continue;
        if (this.#escapes !== DOUBLE_ESCAPED) return at;
        this.#escapes = ESCAPED;
      } else if (this.#escapes === PLAIN) {
        if (name === 'script' && hasText(bytes, at, '<!--')) this.#escapes = ESCAPED;
      } else if (this.isNameAt(bytes, at + 1)) this.#escapes = DOUBLE_ESCAPED;
    }
  }

  isNameAt(bytes: Uint8Array, at: number): boolean {
    return hasText(bytes, at, this.name) && endsElementName(bytes[at + this.name.length]);
  }
}

function nextDashOrTag(bytes: Uint8Array, from: number): number {
  let at = from;
  while (at < bytes.length && bytes[at] !== LESS_THAN && bytes[at] !== DASH) at++;
  return at;
}
