import { DOUBLE_QUOTE, EQUALS, GREATER_THAN, isSpace, SINGLE_QUOTE } from '../../source/bytes.js';
import { BLOCK_BYTES, type Searcher, type TagListener } from './searcher.js';
import { IN_HTML, MAY_BE_SMART, MAY_MATTER, type SkipTable } from './skip-table.js';

/** Over less than this, it is quicker to follow the markup than to look back. */
const MIN_LEAP = 48;
const FIRST_STEP = 1024;

/**
 * Passes over what can't matter to a scanner. Looking for a few names is several times as fast as following every tag,
 * so it finds the next name first, and follows the markup only from just before that.
 */
export class Skipper {
  readonly #searcher: Searcher;
  /** Up to here the markup must be followed. */
  #followUntil = 0;

  constructor(searcher: Searcher) {
    this.#searcher = searcher;
  }

  /** For other bytes, or the same with more after them. */
  reset(): void {
    this.#followUntil = 0;
  }

  /** From a place in text: the offset of the next trigger that needs a closer look, or `end`. */
  skip(table: SkipTable, from: number, end: number, overTags: number, listener: TagListener | undefined): number {
    const searcher = this.#searcher;
    if (overTags !== IN_HTML || listener) return searcher.skip(table, from, end, end, overTags, listener);
    // Smart tags often come close together.
    if (searcher.isFast && table.three) this.#followUntil = Math.max(this.#followUntil, from + MIN_LEAP);
    let at = from;
    while (at < end) {
      if (at >= this.#followUntil) {
        const horizon = Math.min(end, searcher.horizon(at));
        const name = searcher.findName(table, MAY_MATTER, at, horizon);
        if (name - at >= MIN_LEAP) at = this.#lastPlaceInText(at, name);
        this.#followUntil = Math.min(name + 1, horizon);
      }
      const until = Math.min(this.#followUntil, end);
      at = searcher.skip(table, at, until, end, overTags);
      if (at < until) return at;
    }
    return end;
  }

  /** The offset after the last trigger that passes `isTag`, in any place, or else `from`. */
  findTail(table: SkipTable, from: number, isTag: (at: number) => boolean): number {
    const searcher = this.#searcher;
    const { bytes } = searcher;
    let tail = from;
    let end = bytes.length;
    for (let step = FIRST_STEP; end > from && tail === from; step = Math.min(step * 4, BLOCK_BYTES)) {
      const start = Math.max(from, end - step);
      searcher.reset(bytes, end);
      for (let at = start; at < end; at++) {
        at = searcher.findName(table, MAY_BE_SMART, at, end);
        if (at < end && isTag(at)) tail = at + 1;
      }
      end = start;
    }
    searcher.reset(bytes);
    return tail;
  }

  /** Among plain tags, text follows every `>` that is not in a quoted value. */
  #lastPlaceInText(from: number, end: number): number {
    const close = this.#searcher.findLast(GREATER_THAN, from, end);
    const isSure =
      close >= from && !this.#mayBeIn(DOUBLE_QUOTE, from, close) && !this.#mayBeIn(SINGLE_QUOTE, from, close);
    return isSure ? close + 1 : from;
  }

  /** In a value, the last quote of its kind is the one that opened it, and follows an equals sign and perhaps spaces. */
  #mayBeIn(quote: number, from: number, at: number): boolean {
    const last = this.#searcher.findLast(quote, from, at);
    const { bytes } = this.#searcher;
    return last > from && (bytes[last - 1] === EQUALS || isSpace(bytes[last - 1]));
  }
}
