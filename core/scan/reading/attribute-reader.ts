import {
  DOUBLE_QUOTE,
  EQUALS,
  GREATER_THAN,
  hasText,
  isLetter,
  isNameByte,
  isSpace,
  LESS_THAN,
  SINGLE_QUOTE,
  SLASH,
  SPACE,
} from '../../source/bytes.js';
import type { Searcher } from '../search/searcher.js';
import { NAME_PATTERN } from '../tokens/tag-traits.js';
import { isLinkEnd, LINK_END, readAutolink, unlinked } from './autolink.js';
import type { FailedSearches } from './failed-searches.js';
import type { Lexer } from './lexer.js';
import { decodeValue } from './lexer.js';
import { BLANK, DOUBLE, kindOf, SINGLE, visible, WEAK } from './marks.js';
import { Quotes, UNCLOSED } from './quotes.js';
import type { TagExtent } from './tag-extent.js';

export const FAILED = -1;

const MAX_PLAIN = 256;

/** This cache helps because pages repeat few attribute names, and a string that was a key before is a faster key. */
const recentNames: string[] = new Array(256).fill('');

/** Reads a tag from the end of its name to its end. Methods return the offset to continue from, or `FAILED`. */
export class AttributeReader {
  /** `attrs` and `args` are allocated only when needed, since a page may hold very many open tags. */
  attrs: Record<string, string> | undefined;
  args: string[] | undefined;
  selfClosing = false;
  /** Whether a value contains `>` and text follows its closing quote, as when that quote belongs to another tag. */
  swallowsMarkup = false;
  /** What went wrong, worded as the end of a sentence. */
  failure = '';
  #value = '';
  /** Whether an autolink that started in a value is still open. */
  #inLink = false;
  readonly #lexer: Lexer;
  readonly #extent: TagExtent;
  readonly #quotes: Quotes;
  readonly #failedSearches: FailedSearches;

  constructor(lexer: Lexer, searcher: Searcher, extent: TagExtent, failedSearches: FailedSearches) {
    this.#lexer = lexer;
    this.#extent = extent;
    this.#failedSearches = failedSearches;
    this.#quotes = new Quotes(lexer, searcher, extent, failedSearches);
  }

  read(from: number): number {
    const extent = this.#extent;
    this.attrs = undefined;
    this.args = undefined;
    this.swallowsMarkup = false;
    this.#inLink = false;
    // BBCode's form [color=red] supplies an argument.
    const hasValue = extent.isText && this.#lexer.view[from] === EQUALS;
    for (let at = hasValue ? this.#readArgument(extent.skipSeparators(from + 1)) : from; at !== FAILED; ) {
      at = this.#afterLink(at);
      const start = extent.skipSeparators(at);
      const end = extent.closeAt(start);
      const selfEnd = end ? 0 : extent.selfCloseAt(start);
      this.selfClosing = selfEnd > 0;
      if (end || selfEnd) return this.#afterLink(end || selfEnd);
      const isStraySlash =
        extent.isAngle && this.#lexer.view[start] === SLASH && (start === at || isSpace(this.#lexer.view[start + 1]));
      at = isStraySlash ? start + 1 : this.#readAttribute(start);
    }
    return FAILED;
  }

  /**
   * Reads the common case quickly: a short angle tag with only ` name="value"` pairs. If this returns `FAILED`, the
   * caller falls back to `read`.
   */
  readPlain(from: number): number {
    const lexer = this.#lexer;
    const { view } = lexer;
    const stop = Math.min(lexer.end, from + MAX_PLAIN) - 2;
    this.attrs = undefined;
    this.args = undefined;
    this.swallowsMarkup = false;
    let at = from;
    while (at < stop && view[at] === SPACE && isLetter(view[at + 1])) {
      const name = ++at;
      while (at < stop && isNameByte(view[at])) at++;
      if (view[at] !== EQUALS || view[at + 1] !== DOUBLE_QUOTE) return FAILED;
      const equals = at;
      for (at += 2; at < stop && view[at] !== DOUBLE_QUOTE; ) at++;
      if (at >= stop) return FAILED;
      this.#set(this.#nameAt(name, equals), lexer.value(equals + 2, at++));
    }
    this.selfClosing = view[at] === SLASH;
    if (this.selfClosing) at++;
    return at < lexer.end && view[at] === GREATER_THAN ? at + 1 : FAILED;
  }

  #afterLink(at: number): number {
    if (!this.#inLink || !isLinkEnd(this.#lexer, at)) return at;
    this.#inLink = false;
    return at + LINK_END.length;
  }

  #readAttribute(start: number): number {
    const lexer = this.#lexer;
    const first = lexer.view[start];
    if (!isNameByte(first) && (first === LESS_THAN || this.#markAt(start))) return this.#readArgument(start);
    const end = this.#findWordEnd(start + (first === EQUALS ? 1 : 0), true);
    if (end === FAILED) return FAILED;
    const equals = this.#extent.skipSeparators(end);
    if (lexer.byteAt(equals) !== EQUALS || this.#extent.closeAt(equals)) {
      this.#addWord(lexer.value(start, end));
      return end;
    }
    const name = this.#nameAt(start, end);
    // An address such as /watch?v=1 is one word.
    if (equals === end && !this.#markAt(end + 1) && /[/?]/.test(name)) return this.#readArgument(start);
    const after = this.#readValue(this.#extent.skipSeparators(equals + 1), true);
    if (after !== FAILED) this.#set(name, this.#value);
    return after;
  }

  #readArgument(start: number): number {
    const end = this.#readValue(start, false);
    if (end !== FAILED) this.#addArgument(this.#value);
    return end;
  }

  #readValue(start: number, isNamed: boolean): number {
    const lexer = this.#lexer;
    const extent = this.#extent;
    const kind = start === extent.stop ? 0 : this.#markAt(start);
    const inside = kind ? start + lexer.width : start;
    const link = extent.isText ? readAutolink(lexer, inside, extent.delimiters.syntax.closes[0]) : undefined;
    this.#inLink ||= link?.isOpen === true;
    const from = link?.end ?? inside;
    const close = kind ? this.#quotes.findClose(start, kind, from) : UNCLOSED;
    if (close !== UNCLOSED) {
      const { after } = this.#quotes;
      this.#value =
        (link?.url ?? '') +
        (extent.isText || kind & WEAK ? this.#asTyped(from, close, kind) : lexer.value(from, close));
      if (after < extent.stop && extent.isAngle && this.#value.includes('>'))
        this.swallowsMarkup ||= !extent.isBoundary(after);
      // Curly quotes hid a `>`, so the tag ends later than HTML says.
      if (after <= extent.stop || extent.measure(extent.delimiters, after)) return after;
      return this.#fail('it has no end', lexer.end);
    }
    const isStraight = lexer.view[start] === DOUBLE_QUOTE || lexer.view[start] === SINGLE_QUOTE;
    if (kind && !(kind & WEAK) && (extent.isText || (isStraight && isNamed && !extent.isAngle))) {
      return this.#fail('a quotation mark in it is never closed', start);
    }
    const wordStart = link && !kind ? link.end : start;
    const end = this.#findWordEnd(wordStart, false, extent.isAngle && isNamed);
    if (end !== FAILED) this.#value = (link?.url ?? '') + lexer.value(wordStart, end);
    return end;
  }

  /** Returns a quoted value as it was typed, before an editor changed it. */
  #asTyped(start: number, end: number, kind: number): string {
    let value = this.#lexer.text(start, end);
    if (/<a\s/i.test(value)) {
      const { markup, isOpen } = unlinked(value);
      value = markup;
      this.#inLink ||= isOpen;
    }
    value = decodeValue(value);
    if (this.#quotes.hasEscapes)
      value = value.replace(/\\(.)/g, (all, char) => (kindOf(char) & kind & ~WEAK ? char : all));
    // French puts a no-break space inside its quotation marks.
    return kind & WEAK ? value.replace(/^[\u00a0\u202f]|[\u00a0\u202f]$/g, '') : value;
  }

  #findWordEnd(from: number, stopsAtEquals: boolean, keepsSlash = false): number {
    const lexer = this.#lexer;
    const extent = this.#extent;
    const { view } = lexer;
    for (let at = from; at < extent.stop; at++) {
      const byte = view[at];
      if (isSpace(byte) || (byte === EQUALS && stopsAtEquals)) return at;
      if (byte === SLASH && !keepsSlash && extent.closeAt(at + 1)) return at;
      if (!extent.isText || (isNameByte(byte) && byte !== extent.delimiters.closes[0][0])) continue;
      if (extent.closeAt(at) || lexer.kindAt(at) === BLANK) return at;
      if (this.#inLink && isLinkEnd(lexer, at)) return at;
      if (byte === LESS_THAN || lexer.match(extent.delimiters.opens, at)) {
        return this.#fail('markup or another tag comes before its end', at);
      }
    }
    if (!extent.isText) return extent.stop;
    lexer.hitEnd = true;
    return this.#fail('it has no end', lexer.end);
  }

  #markAt(at: number): number {
    const kind = this.#lexer.kindAt(at);
    return kind & (DOUBLE | SINGLE) ? kind : 0;
  }

  #nameAt(start: number, end: number): string {
    const { view } = this.#lexer;
    const slot = (view[start] * 31 + view[end - 1] * 7 + end - start) & 255;
    const recent = recentNames[slot];
    if (recent.length === end - start && hasText(view, start, recent)) return recent;
    const name = visible(this.#lexer.text(start, end)).toLowerCase();
    if (NAME_PATTERN.test(name)) recentNames[slot] = name;
    return name;
  }

  #addArgument(text: string): void {
    this.args ??= [];
    this.args.push(text);
  }

  #addWord(word: string): void {
    this.#addArgument(word);
    const name = visible(word);
    if (NAME_PATTERN.test(name)) this.#set(name.toLowerCase(), '');
  }

  #set(name: string, value: string): void {
    if (!this.attrs) this.attrs = {};
    else if (Object.hasOwn(this.attrs, name)) return;
    if (name !== '__proto__') this.attrs[name] = value;
    else Object.defineProperty(this.attrs, name, { value, enumerable: true, writable: true, configurable: true });
  }

  #fail(reason: string, reached: number): number {
    this.failure = reason;
    this.#failedSearches.add(this.#lexer.source.base + reached);
    return FAILED;
  }
}
