import { concat, LESS_THAN } from '../../source/bytes.js';
import { Source } from '../../source/source.js';
import { FORMATTING_TAG } from '../tokens/formatting.js';
import type { Delimiters } from './grammar.js';
import type { Lexer } from './lexer.js';
import { noiseAt } from './noise.js';

/** A copy stops at this many opening delimiters, so that no byte of a page is copied more often than that. */
const MAX_OPENERS = 8;

/** The bytes from a tag's delimiter on, without their noise. */
export class CleanCopy {
  readonly source: Source;
  /** Whether the copy ends at the limit on opening delimiters, so that a longer range would add nothing. */
  readonly isWhole: boolean;
  readonly #lexer: Lexer;
  readonly #start: number;
  /** The ranges that were left out, as indexes in the page's source. */
  readonly #noise: [start: number, end: number][] = [];

  /** Copies up to `lexer.end`. Unless `isFinal`, it stops before anything that more bytes could show to be noise. */
  constructor(lexer: Lexer, { opens }: Delimiters, start: number, isFinal: boolean) {
    this.#lexer = lexer;
    this.#start = start;
    let at = start + lexer.match(opens, start);
    let openers = 0;
    for (lexer.hitEnd = false; at < lexer.end && openers < MAX_OPENERS; ) {
      const length = noiseAt(lexer, at);
      if (!length && lexer.match(opens, at)) openers++;
      if (lexer.hitEnd && !isFinal) break;
      if (length) this.#noise.push([at, at + length]);
      at += length || 1;
    }
    this.isWhole = openers >= MAX_OPENERS && (isFinal || !lexer.hitEnd);
    const { bytes, view, codec } = lexer.source;
    const ends = [...this.#noise.map(([from]) => from), at];
    const kept = (all: Uint8Array) =>
      concat(ends.map((end, index) => all.subarray(index === 0 ? start : this.#noise[index - 1][1], end)));
    const clean = kept(bytes);
    this.source = new Source(clean, view === bytes ? clean : kept(view), 0, codec);
  }

  /** Returns the index in the page's source at which the first `length` bytes of the copy end. */
  endOf(length: number): number {
    let end = this.#start + length;
    for (const [from, to] of this.#noise) if (from < end) end += to - from;
    return end;
  }

  /**
   * Returns the formatting tags in the first `length` bytes whose partners are outside them: the end tags, which go before
   * the smart tag, and the start tags, which go after it.
   */
  unmatchedIn(length: number): [before: string, after: string] {
    const end = this.endOf(length);
    // Among other markup, a formatting tag may be mere text that no sanitiser has checked.
    const keepsAttributes = !this.source.view.subarray(0, length).includes(LESS_THAN);
    const open: { name: string; startTag: string }[] = [];
    let before = '';
    for (const [from, to] of this.#noise) {
      const [tag, slash, written] = (from < end && FORMATTING_TAG.exec(this.#lexer.text(from, to))) || [];
      if (!tag) continue;
      const name = written.toLowerCase();
      if (!slash) open.push({ name, startTag: keepsAttributes ? tag : `<${name}>` });
      else if (open.at(-1)?.name === name) open.pop();
      else before += `</${name}>`;
    }
    return [before, open.map(({ startTag }) => startTag).join('')];
  }
}
