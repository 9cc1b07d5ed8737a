import { CLOSE_BRACKET, concat, endsWithin, hasText, OPEN_BRACKET } from '../../source/bytes.js';
import { Source } from '../../source/source.js';
import { Searcher } from '../search/searcher.js';
import { EMPTY_SETTING } from '../tokens/setting.js';
import { SEALED, syntaxRules } from '../tokens/syntax.js';
import { Token } from '../tokens/token.js';
import { fromHex } from '../tokens/unseal.js';
import { Emitter } from './emitter.js';
import type { Grammar } from './grammar.js';
import { NEEDS_MORE, NO_TAG, TagReader } from './tag-reader.js';

const BRACKET = syntaxRules(['bracket']);

/** Reads `[tl-SEAL-HEX]`. HEX is the UTF-8 of what was typed between brackets, and is parsed as a bracket tag. */
export class SealedReader {
  readonly #opening: string;
  readonly #grammar: Grammar;
  readonly #emitter: Emitter;
  #checkedUpTo = 0;

  constructor(seal: string, grammar: Grammar, emitter: Emitter) {
    this.#opening = `${SEALED.opens[0]}${seal}-`;
    this.#grammar = grammar.inSyntaxes(BRACKET);
    this.#emitter = emitter;
  }

  /** Returns the offset after the tag at `at`, or `NO_TAG` or `NEEDS_MORE`. */
  read(source: Source, at: number, counts = true): number {
    const { view, base } = source;
    if (endsWithin(view, at, this.#opening)) return NEEDS_MORE;
    if (!hasText(view, at, this.#opening)) return NO_TAG;
    const start = at + this.#opening.length;
    let end = start;
    while (isHexDigit(view[end])) end++;
    if (end === view.length) return NEEDS_MORE;
    if (view[end] !== CLOSE_BRACKET) return NO_TAG;

    const place = (kind: Token['kind']) => new Token(kind, source, base + at, base + end + 1);
    const tokens = this.#readTyped(fromHex(source.text(base + start, base + end)));
    if (!counts) {
      const guard = tokens.find(({ kind, traits }) => kind !== 'warning' && traits?.guard);
      if (guard)
        this.#emit(Object.assign(place(guard.kind), { label: guard.label, traits: guard.traits, isMisplaced: true }));
      return end + 1;
    }
    for (const { kind, name, label, traits, attrs, args, selfClosing, isDoubtful, problem } of tokens) {
      this.#emit(Object.assign(place(kind), { name, label, traits, attrs, args, selfClosing, isDoubtful, problem }));
    }
    if (tokens.every(({ kind }) => kind === 'warning')) this.#emit(place('literal').show(base + at, base + end + 1));
    return end + 1;
  }

  /**
   * Emits the guards in a comment or in raw text, which another author may have left open. Returns the offset of an
   * unfinished tag to wait at, if there is one.
   */
  emitGuards(source: Source, from: number, end: number): number | undefined {
    const view = source.view.subarray(0, end);
    for (let at = view.indexOf(OPEN_BRACKET, from); at >= 0; at = view.indexOf(OPEN_BRACKET, at + 1)) {
      if (source.base + at < this.#checkedUpTo) continue;
      if (this.read(source, at, false) === NEEDS_MORE) return at;
      this.#checkedUpTo = source.base + at + 1;
    }
    return undefined;
  }

  #emit(token: Token): void {
    token.syntax = SEALED;
    this.#emitter.emitParsed(token);
  }

  #readTyped(typed: Uint8Array): Token[] {
    const source = new Source(concat([Uint8Array.of(OPEN_BRACKET), typed, Uint8Array.of(CLOSE_BRACKET)]));
    const tokens: Token[] = [];
    const searcher = new Searcher();
    searcher.reset(source.view);
    const reader = new TagReader(
      this.#grammar,
      source,
      searcher,
      new Emitter(tokens, { setting: EMPTY_SETTING }),
      false,
    );
    reader.use(source, true);
    reader.read(reader.encodedGrammar.all[0], 0, false, true);
    return tokens;
  }
}

function isHexDigit(byte: number): boolean {
  return (byte >= 0x30 && byte <= 0x39) || (byte >= 0x61 && byte <= 0x66);
}
