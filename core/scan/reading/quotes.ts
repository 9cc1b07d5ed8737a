import {
  BACKSLASH,
  DOUBLE_QUOTE,
  EQUALS,
  GREATER_THAN,
  hasText,
  isLetter,
  isSpace,
  LESS_THAN,
  SINGLE_QUOTE,
  SLASH,
} from '../../source/bytes.js';
import type { Searcher } from '../search/searcher.js';
import { isLinkEnd } from './autolink.js';
import type { FailedSearches } from './failed-searches.js';
import { END, type Lexer } from './lexer.js';
import { DOUBLE, OTHER, SINGLE, WEAK } from './marks.js';
import type { TagExtent } from './tag-extent.js';

export const UNCLOSED = -1;

const LINK = '<a href=';

/** Finds the end of a quoted value, whether its quotation marks are straight or an editor has changed them. */
export class Quotes {
  /** The offset after the closing mark. */
  after = 0;
  /** Whether the value contains a quotation mark that is escaped by a backslash. */
  hasEscapes = false;
  readonly #lexer: Lexer;
  readonly #searcher: Searcher;
  readonly #extent: TagExtent;
  readonly #failedSearches: FailedSearches;

  constructor(lexer: Lexer, searcher: Searcher, extent: TagExtent, failedSearches: FailedSearches) {
    this.#lexer = lexer;
    this.#searcher = searcher;
    this.#extent = extent;
    this.#failedSearches = failedSearches;
  }

  /** Returns the offset of the mark that closes the mark at `open`, or `UNCLOSED`. The search starts at `from`. */
  findClose(open: number, kind: number, from: number): number {
    const first = this.#findNext(open, kind, from);
    const { after } = this;
    this.hasEscapes = false;
    // A path may end in a backslash.
    if (!this.#isEscaped(first) || !this.#extent.isText || this.#extent.endsAttribute(after)) return first;
    let close = first;
    while (this.#isEscaped(close)) close = this.#findNext(open, kind, this.after);
    this.hasEscapes = close !== UNCLOSED && this.#extent.isBoundary(this.after);
    if (this.hasEscapes) return close;
    this.after = after;
    return first;
  }

  #isEscaped(mark: number): boolean {
    return mark !== UNCLOSED && this.#lexer.view[mark - 1] === BACKSLASH;
  }

  #findNext(open: number, kind: number, from: number): number {
    const quote = this.#lexer.view[open];
    if (quote !== DOUBLE_QUOTE && quote !== SINGLE_QUOTE) return this.#findMark(kind, from, this.#lexer.end);
    const extent = this.#extent;
    const close = this.#searcher.find(quote, from, extent.stop);
    const isFound = close < extent.stop;
    this.after = close + 1;
    if (!extent.isText) return isFound ? close : UNCLOSED;

    if (!isFound) this.#lexer.hitEnd = true;
    if (this.#isCovered(from) && this.#contains(extent.delimiters.opens, from, close)) return UNCLOSED;
    if (isFound && (this.#endsValue(close + 1) || this.#isEscaped(close))) return close;
    // That quote probably belongs to another value, and this value's own quote was curled or is missing.
    const isInLink = isFound && hasText(this.#lexer.view, close - LINK.length, LINK);
    const curled = this.#findMark(kind, from, isInLink ? this.#lexer.end : close);
    if (curled !== UNCLOSED) return curled;
    this.after = close + 1;
    return isFound && !this.#contains(extent.delimiters.closes, from, close) ? close : UNCLOSED;
  }

  #findMark(kind: number, from: number, limit: number): number {
    const lexer = this.#lexer;
    const extent = this.#extent;
    const isCautious = this.#isCovered(from);
    const end = extent.isText || (extent.isAngle && !isCautious) ? limit : extent.stop;
    let inMarkup = false;
    let passedTagEnd = false;
    let sawOtherKind = false;
    let innerQuotations = 0;
    let at = from;
    for (; at < end; at++) {
      const byte = lexer.view[at];
      if (isLetter(byte)) continue;
      const isStraight = byte === DOUBLE_QUOTE || byte === SINGLE_QUOTE;
      const found = isStraight && inMarkup ? OTHER : lexer.kindAt(at);
      this.after = at + lexer.width;
      if (found & (DOUBLE | SINGLE) && !closes(found, kind)) {
        // WordPress pairs a single mark with a double one in some locales.
        if (!sawOtherKind && !isStraight && extent.isText && extent.endsAttribute(this.after)) return at;
        sawOtherKind = true;
      } else if (found & (DOUBLE | SINGLE)) {
        if (kind & WEAK && at > from && isSpace(lexer.view[at - 1]) && !extent.endsAttribute(this.after))
          innerQuotations++;
        else if (innerQuotations > 0 && !extent.endsAttribute(this.after)) innerQuotations--;
        else if (this.#endsValue(this.after) || (extent.isAngle && this.#endsAngleTag(this.after))) return at;
        // Past the tag's end, this mark opens another tag's value.
        if (isCautious || (passedTagEnd && !inMarkup && lexer.view[at - 1] === EQUALS)) break;
      } else if (isCautious && extent.isText && lexer.match(extent.delimiters.opens, at)) break;
      else if (byte === LESS_THAN && (isLetter(lexer.byteAt(at + 1)) || lexer.byteAt(at + 1) === SLASH)) {
        if (extent.isAngle && passedTagEnd) break;
        inMarkup = true;
      } else if (byte === GREATER_THAN && inMarkup) inMarkup = false;
      else if (extent.isAngle ? byte === GREATER_THAN : extent.closeAt(at)) {
        // In an angle tag, only a comparison such as “a > b” may hold a lone `>`.
        if (extent.isAngle && !(isSpace(lexer.view[at - 1]) && isSpace(lexer.byteAt(at + 1)))) break;
        // A mark that may be plain text is not trusted to quote the tag's closing delimiter.
        if (kind & WEAK) break;
        passedTagEnd ||= extent.delimiters.syntax.name !== 'escaped';
      }
    }
    if (at >= lexer.end) lexer.hitEnd = true;
    this.#failedSearches.add(lexer.source.base + at);
    return UNCLOSED;
  }

  #endsValue(at: number): boolean {
    return this.#extent.isBoundary(at) || (this.#extent.isText && isLinkEnd(this.#lexer, at));
  }

  #endsAngleTag(at: number): boolean {
    const byte = this.#lexer.byteAt(at);
    return byte !== END && (byte === SLASH ? this.#lexer.byteAt(at + 1) : byte) === GREATER_THAN;
  }

  #isCovered(at: number): boolean {
    return this.#failedSearches.covers(this.#lexer.source.base + at);
  }

  #contains(delimiter: readonly Uint8Array[], from: number, end: number): boolean {
    for (let at = from; at < end; at++) if (this.#lexer.match(delimiter, at)) return true;
    return false;
  }
}

/** Returns whether a mark closes `opening`. A weak mark doesn't close a strong one, since it is an inner quotation. */
function closes(found: number, opening: number): boolean {
  return found === opening || (found | WEAK) === opening;
}
