import {
  BACKSLASH,
  CLOSE_BRACKET,
  COLON,
  DASH,
  EQUALS,
  endsElementName,
  GREATER_THAN,
  LESS_THAN,
  SLASH,
} from '../../source/bytes.js';
import type { Codec } from '../../source/encoding/codec.js';
import type { Source } from '../../source/source.js';
import type { Searcher } from '../search/searcher.js';
import { SEALED } from '../tokens/syntax.js';
import { Token } from '../tokens/token.js';
import { AttributeReader, FAILED } from './attribute-reader.js';
import type { Emitter } from './emitter.js';
import type { Delimiters, EncodedGrammar, Grammar } from './grammar.js';
import { Lexer } from './lexer.js';
import { NameReader } from './name-reader.js';
import { mayStartNoise } from './noise.js';
import { leavesMarkupOpen } from './open-markup.js';
import { TagExtent } from './tag-extent.js';

export const NO_TAG = -1;
export const NEEDS_MORE = -2;

/** A second reader, for tags with noise in them. */
export interface NoisyTags {
  use(source: Source, final: boolean): void;
  mayHaveName(delimiters: Delimiters, at: number): boolean;
  /** Works like `TagReader.read`. `asWritten` is the tag with its noise, if its name could be read. */
  read(delimiters: Delimiters, at: number, counts: boolean, asWritten?: Token): number;
}

/** Reads one smart tag, in any syntax. */
export class TagReader {
  readonly codec: Codec;
  noisyTags: NoisyTags | undefined;
  readonly encodedGrammar: EncodedGrammar;
  readonly #grammar: Grammar;
  readonly #emitter: Emitter;
  readonly #lexer: Lexer;
  readonly #names: NameReader;
  readonly #extent: TagExtent;
  readonly #attributes: AttributeReader;
  #final = false;
  readonly #isInPage: boolean;

  constructor(grammar: Grammar, source: Source, searcher: Searcher, emitter: Emitter, isInPage: boolean) {
    this.#isInPage = isInPage;
    this.codec = source.codec;
    this.encodedGrammar = grammar.encodedFor(source.codec);
    this.#grammar = grammar;
    this.#emitter = emitter;
    this.#lexer = new Lexer(source, this.encodedGrammar.marks);
    this.#names = new NameReader(this.#lexer, grammar);
    this.#extent = new TagExtent(this.#lexer, searcher);
    this.#attributes = new AttributeReader(this.#lexer, searcher, this.#extent, emitter.failedSearches);
  }

  use(source: Source, final: boolean): void {
    this.#lexer.source = source;
    this.#lexer.view = source.view;
    this.#final = final;
    this.noisyTags?.use(source, final);
  }

  /**
   * Returns the offset after the tag at `at`, or `NO_TAG` or `NEEDS_MORE`. If `counts` is false, tags don't run here,
   * and only guards are emitted.
   */
  read(delimiters: Delimiters, at: number, bracketBefore: boolean, counts: boolean): number {
    const lexer = this.#lexer;
    if (lexer.source.base + at < this.#emitter.coveredUpTo) return NO_TAG;
    const name = this.#names.read(delimiters, at);
    const noisyTags = delimiters.syntax.isText && !bracketBefore ? this.noisyTags : undefined;
    if (noisyTags && mayStartNoise(lexer.view[this.#names.stop])) {
      const after = noisyTags.read(delimiters, at, counts);
      if (after !== NO_TAG || lexer.source.base + at < this.#emitter.coveredUpTo) return after;
    }
    if (!name) return this.#mustWait() ? NEEDS_MORE : NO_TAG;
    const { isCloser, isPadded, method, end } = this.#names;
    const endsName = this.#endsName(delimiters, end, isCloser);
    if (this.#mustWait()) return NEEDS_MORE;

    const emitter = this.#emitter;
    const { syntax } = delimiters;
    const { source } = lexer;
    if (!endsName && (isCloser || (syntax.name === 'angle' && !isDamage(lexer.view[end])))) return NO_TAG;
    if (!counts) {
      if (!(method ? name.traits?.methodNamed(method) : name.traits)?.guard) return NO_TAG;
      const token = this.#readMisplaced(delimiters, at, end, isCloser, bracketBefore);
      if (token) emitter.emitMisplaced(emitter.identify(token, syntax, name, method));
      return token ? NO_TAG : NEEDS_MORE;
    }
    if (!endsName) {
      emitter.emitDoubtful(
        emitter.identify(new Token('open', source, source.base + at, source.base + end), syntax, name, method),
      );
      return NO_TAG;
    }
    const token = this.#readRest(delimiters, at, end, isCloser, bracketBefore);
    const mayHaveNoise =
      token && noisyTags && (token.problem || mayHoldNoise(lexer.view, end, token.after - source.base));
    const afterNoisy = mayHaveNoise ? noisyTags.read(delimiters, at, true, token) : NO_TAG;
    emitter.failedSearches.settle(token !== undefined && afterNoisy === NO_TAG);
    if (!token) return NEEDS_MORE;
    if (afterNoisy !== NO_TAG) return afterNoisy;
    const { problem } = emitter.identify(token, syntax, name, method);
    if (isPadded) token.needsCloser = true;
    if (problem) {
      if (!isPadded) emitter.emitUnreadable(token, problem.code, problem.message);
      else if (!isCloser) emitter.emitDoubtful(token);
      return NO_TAG;
    }
    const after = token.after - source.base;
    const closed = syntax.name === 'angle' && pairsPlainly(token) ? this.#closerAt(after, at + 1, end) : 0;
    if (closed) token.closeAtOnce(source.base + closed);
    emitter.emitTag(token, !isCloser && this.#attributes.swallowsMarkup);
    return closed || after;
  }

  /**
   * Returns the offset after a closer at `at` that repeats this name, or 0. An editor's HTML parser puts a closer
   * straight after most openers.
   */
  #closerAt(at: number, nameStart: number, nameEnd: number): number {
    const { view } = this.#lexer;
    const end = at + 2 + nameEnd - nameStart;
    if (end >= view.length || end - at >= this.#grammar.tagBytes) return 0;
    if (view[at] !== LESS_THAN || view[at + 1] !== SLASH || view[end] !== GREATER_THAN) return 0;
    for (let index = nameStart; index < nameEnd; index++)
      if (view[index] !== view[at + 2 + index - nameStart]) return 0;
    return end + 1;
  }

  /** Returns whether a tag could start at `at`, whatever the context. The source must be complete. */
  mayStart(at: number): boolean {
    const lexer = this.#lexer;
    const candidates = this.encodedGrammar.byFirstByte[lexer.view[at]];
    lexer.end = lexer.view.length;
    for (let index = 0; index < candidates.length; index++) {
      const delimiters = candidates[index];
      const isSealed = delimiters.syntax === SEALED;
      if (isSealed ? lexer.match(delimiters.opens, at) : this.#names.read(delimiters, at)) return true;
      const stop = delimiters.syntax.isText ? lexer.view[this.#names.stop] : 0;
      if ((stop === BACKSLASH || mayStartNoise(stop)) && this.noisyTags?.mayHaveName(delimiters, at)) return true;
    }
    return false;
  }

  #mustWait(): boolean {
    return this.#lexer.hitEnd && !this.#final;
  }

  #endsName(delimiters: Delimiters, at: number, isCloser: boolean): boolean {
    const lexer = this.#lexer;
    if (delimiters.syntax.name === 'angle') return endsElementName(lexer.byteAt(at));
    if (!delimiters.syntax.isText) return lexer.match(delimiters.closes, at) > 0 || endsElementName(lexer.byteAt(at));
    return (
      this.#extent.measure(delimiters, at) &&
      (this.#extent.isBoundary(at) || (!isCloser && lexer.byteAt(at) === EQUALS))
    );
  }

  /** Reads a guard without its attributes. A visitor may have typed it, and a quote could swallow later markup. */
  #readMisplaced(
    delimiters: Delimiters,
    at: number,
    from: number,
    isCloser: boolean,
    before: boolean,
  ): Token | undefined {
    const lexer = this.#lexer;
    const { source } = lexer;
    const blanksEnd = isCloser ? this.#names.skipBlanks(delimiters, from) : from;
    const closing = isCloser ? lexer.match(delimiters.closes, blanksEnd) : 0;
    const end = closing ? blanksEnd + closing : from;
    const token = new Token(isCloser ? 'close' : 'open', source, source.base + at, source.base + end);
    token.bracketBefore = before;
    token.bracketAfter = isCloser && lexer.byteAt(end) === CLOSE_BRACKET;
    return this.#mustWait() ? undefined : token;
  }

  /** Returns undefined if more bytes could change the result. A token with a problem covers only the tag's name. */
  #readRest(delimiters: Delimiters, at: number, from: number, isCloser: boolean, before: boolean): Token | undefined {
    const lexer = this.#lexer;
    const attributes = this.#attributes;
    const { source, view } = lexer;
    const { tagBytes } = this.#grammar;
    const limit = Math.max(from, at + tagBytes);
    lexer.end = Math.min(view.length, limit);
    let end = delimiters.syntax.name === 'angle' ? attributes.readPlain(from) : FAILED;
    const isMeasured = end !== FAILED || this.#extent.measure(delimiters, from);
    if (end === FAILED && isMeasured) end = attributes.read(from);
    const isPastLimit = lexer.hitEnd && view.length >= limit;
    if (this.#mustWait() && !isPastLimit) return undefined;

    const token = new Token(isCloser ? 'close' : 'open', source, source.base + at, source.base + Math.max(from, end));
    if (end === FAILED) {
      const reason = isMeasured ? attributes.failure : 'it has no end';
      token.problem = isPastLimit
        ? { code: 'tag-too-long', message: `it doesn't end within limits.tagBytes (${tagBytes})` }
        : { code: 'malformed-tag', message: reason };
      return token;
    }
    // A browser reads an angle tag as the scanner does, unless slots in it were masked.
    const mayDiffer = this.#isInPage && (delimiters.syntax.isText || view !== source.bytes);
    if (
      mayDiffer &&
      containsByte(source.bytes, LESS_THAN, from, end) &&
      leavesMarkupOpen(source.bytes.subarray(at, end))
    ) {
      const unreadable = new Token(token.kind, source, token.at, source.base + from);
      unreadable.problem = { code: 'malformed-tag', message: 'markup starts in it and ends after it' };
      return unreadable;
    }
    if (before || (isCloser && this.#emitter.sawBracketBefore && delimiters.syntax.name === 'bracket')) {
      if (end === view.length && !this.#final) return undefined;
      token.bracketBefore = before;
      token.bracketAfter = view[end] === CLOSE_BRACKET;
    }
    if (attributes.attrs) token.attrs = attributes.attrs;
    if (attributes.args) token.args = attributes.args;
    token.selfClosing = attributes.selfClosing;
    return token;
  }
}

/** Returns whether no rule of pairing applies to an opener, provided that its closer follows at once. */
function pairsPlainly({ kind, selfClosing, name, traits }: Token): boolean {
  if (kind !== 'open' || selfClosing || name?.isSection || !traits) return false;
  return traits.display === 'inline' && traits.body !== 'none' && !traits.guard && !traits.hasRawBody;
}

/**
 * Returns whether a byte after a name means a damaged tag. Any other byte is part of a longer element name, which the
 * fast path would skip.
 */
function isDamage(byte: number): boolean {
  return byte < DASH || byte >= 0x80 || (byte >= COLON && byte <= GREATER_THAN);
}

function mayHoldNoise(bytes: Uint8Array, from: number, end: number): boolean {
  for (let at = from; at < end; at++) if (mayStartNoise(bytes[at])) return true;
  return false;
}

function containsByte(bytes: Uint8Array, byte: number, from: number, end: number): boolean {
  for (let at = from; at < end; at++) if (bytes[at] === byte) return true;
  return false;
}
