import { AttributeReader, FAILED } from './attribute-reader.js';
import { CLOSE_BRACKET, COLON, DASH, endsElementName, GREATER_THAN, isLetter, isNameByte, SLASH } from './bytes.js';
import type { Codec } from './encoding/codec.js';
import type { Delimiters, Dialect, Grammar, Name } from './grammar.js';
import { Lexer } from './lexer.js';
import { Overruns } from './overruns.js';
import type { Searcher } from './searcher.js';
import type { Source } from './source.js';
import { TagExtent } from './tag-extent.js';
import { Token, type TokenSink } from './token.js';

export const NO_TAG = -1;
export const NEEDS_MORE = -2;

const MAX_NAME = 64;
const MAX_PADDING = 256;

/** Reads one smart tag, in any syntax. */
export class TagReader {
  /** Openers and closers so far. */
  count = 0;
  readonly codec: Codec;
  readonly dialect: Dialect;
  readonly #grammar: Grammar;
  readonly #sink: TokenSink;
  readonly #lexer: Lexer;
  readonly #extent: TagExtent;
  readonly #attributes: AttributeReader;
  readonly #overruns: Overruns;
  #final = false;
  #sawBracketBefore = false;

  constructor(grammar: Grammar, source: Source, searcher: Searcher, sink: TokenSink, earlier?: TagReader) {
    this.codec = source.codec;
    this.dialect = grammar.dialect(source.codec);
    this.#grammar = grammar;
    this.#sink = sink;
    this.#overruns = earlier ? earlier.#overruns : new Overruns();
    this.#sawBracketBefore = earlier ? earlier.#sawBracketBefore : false;
    this.#lexer = new Lexer(source, this.dialect.marks);
    this.#extent = new TagExtent(this.#lexer, searcher);
    this.#attributes = new AttributeReader(this.#lexer, searcher, this.#extent, this.#overruns);
  }

  use(source: Source, final: boolean): void {
    this.#lexer.source = source;
    this.#lexer.view = source.view;
    this.#final = final;
  }

  /** Gives the offset after the tag at `at`, or `NO_TAG` or `NEEDS_MORE`. */
  read(delimiters: Delimiters, at: number, bracketBefore: boolean): number {
    const lexer = this.#lexer;
    lexer.end = lexer.view.length;
    lexer.starved = false;
    const opening = lexer.match(delimiters.opens, at);
    if (!opening) return this.#nothing();
    let start = this.#skipPadding(delimiters, at + opening);
    const isCloser = lexer.byteAt(start) === SLASH;
    if (isCloser) start = this.#skipPadding(delimiters, start + 1);
    const nameEnd = this.#findNameEnd(start);
    const name = nameEnd > start ? this.#grammar.names.find(lexer.view, start, nameEnd) : undefined;
    if (!name || (name.isElement && delimiters.syntax.name === 'angle')) return this.#nothing();
    const methodEnd = name.callable && lexer.byteAt(nameEnd) === COLON ? this.#findNameEnd(nameEnd + 1) : 0;
    const end = methodEnd > nameEnd + 1 ? methodEnd : nameEnd;
    if (!this.#endsName(delimiters, end) || this.#mustWait) return this.#nothing();

    const method = end > nameEnd ? lexer.text(nameEnd + 1, end).toLowerCase() : undefined;
    const token = this.#readRest(delimiters, at, end, isCloser, bracketBefore);
    this.#overruns.settle(token !== undefined);
    return token ? this.#emit(token, delimiters, name, method) : NEEDS_MORE;
  }

  get #mustWait(): boolean {
    return this.#lexer.starved && !this.#final;
  }

  #nothing(): number {
    return this.#mustWait ? NEEDS_MORE : NO_TAG;
  }

  #skipPadding({ syntax }: Delimiters, from: number): number {
    if (!syntax.padded) return from;
    const lexer = this.#lexer;
    const wasStarved = lexer.starved;
    lexer.end = Math.min(lexer.view.length, from + MAX_PADDING);
    const at = syntax.isText ? lexer.skipBlanks(from) : lexer.skipSpaces(from);
    if (lexer.end === from + MAX_PADDING) lexer.starved = wasStarved;
    lexer.end = lexer.view.length;
    return at;
  }

  #findNameEnd(start: number): number {
    const lexer = this.#lexer;
    if (!isLetter(lexer.byteAt(start))) return start;
    let end = start + 1;
    while (end - start <= MAX_NAME + 2 && isNameByte(lexer.byteAt(end))) end++;
    while (lexer.view[end - 1] === DASH) end--;
    return end;
  }

  #endsName(delimiters: Delimiters, at: number): boolean {
    const lexer = this.#lexer;
    if (delimiters.syntax.name === 'angle') return endsElementName(lexer.byteAt(at));
    if (!delimiters.syntax.isText) return lexer.match(delimiters.closes, at) > 0 || endsElementName(lexer.byteAt(at));
    return this.#extent.measure(delimiters, at) && this.#extent.isBoundary(at);
  }

  /** Undefined if more bytes could change the answer. A token with a problem covers only its name. */
  #readRest(delimiters: Delimiters, at: number, from: number, isCloser: boolean, before: boolean): Token | undefined {
    const lexer = this.#lexer;
    const attributes = this.#attributes;
    const { source, view } = lexer;
    const { tagBytes } = this.#grammar;
    const limit = Math.max(from, at + tagBytes);
    lexer.end = Math.min(view.length, limit);
    // The commonest closer needs no reading.
    if (isCloser && delimiters.syntax.name === 'angle' && view[from] === GREATER_THAN && from < limit) {
      return new Token('close', source, source.base + at, source.base + from + 1);
    }
    const isMeasured = this.#extent.measure(delimiters, from);
    const end = isMeasured ? attributes.read(from) : FAILED;
    const isPastLimit = lexer.starved && view.length >= limit;
    if (this.#mustWait && !isPastLimit) return undefined;

    const token = new Token(isCloser ? 'close' : 'open', source, source.base + at, source.base + Math.max(from, end));
    if (end === FAILED) {
      const reason = isMeasured ? attributes.failure : 'it has no end';
      token.problem = isPastLimit
        ? { code: 'tag-too-long', message: `it doesn't end within limits.tagBytes (${tagBytes})` }
        : { code: 'malformed-tag', message: reason };
      return token;
    }
    if (before || (isCloser && this.#sawBracketBefore && delimiters.syntax.name === 'bracket')) {
      if (end === view.length && !this.#final) return undefined;
      token.bracketBefore = before;
      token.bracketAfter = view[end] === CLOSE_BRACKET;
      this.#sawBracketBefore ||= !token.bracketAfter;
    }
    token.attrs = attributes.attrs;
    token.args = attributes.args;
    token.selfClosing = attributes.selfClosing;
    return token;
  }

  #emit(token: Token, { syntax }: Delimiters, name: Name, method: string | undefined): number {
    this.count++;
    token.name = name;
    token.syntax = syntax;
    token.callable = method ? name.callable?.methodNamed(method) : name.callable;
    token.label = token.callable?.label ?? name.name;
    const { problem } = token;
    if (!problem) {
      this.#sink.push(token);
      return token.after - token.source.base;
    }
    const isGuard = token.kind === 'open' && token.callable?.guard;
    if (name.callable) {
      const outcome = isGuard ? "can't be read" : 'is left as text';
      this.#sink.push(token.warning(problem.code, `${outcome}: ${problem.message}. Check its quotes and its end.`));
    }
    // What a broken guard was meant to hide must not show.
    if (isGuard) this.#sink.push(token);
    return NO_TAG;
  }
}
