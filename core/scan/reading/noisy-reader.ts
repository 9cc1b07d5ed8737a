import { BACKSLASH, isNameByte, SLASH, SPACE } from '../../source/bytes.js';
import type { Source } from '../../source/source.js';
import { Searcher } from '../search/searcher.js';
import { EMPTY_SETTING } from '../tokens/setting.js';
import { Token } from '../tokens/token.js';
import { spanOf } from '../tokens/walk.js';
import { CleanCopy } from './clean-copy.js';
import { Emitter } from './emitter.js';
import type { Delimiters, Grammar } from './grammar.js';
import { Lexer } from './lexer.js';
import { noiseAt } from './noise.js';
import { leavesMarkupOpen } from './open-markup.js';
import { NEEDS_MORE, NO_TAG, type NoisyTags, TagReader } from './tag-reader.js';

const FIRST_COPY_BYTES = 256;
/** A preview's run of marks takes a few kilobytes, and one tag may hold several. */
const MAX_COPY_BYTES = 64 * 1024;
/** JSON's escapes for the start of a formatting tag, a no-break space and a preview's marks. */
const NOISE_IN_JSON = /^(?:<\\\/|\\u(?:003c|00a0|200b\\u200b))/i;
const NAME = new Uint8Array(64);

/** Reads a tag in a text syntax that has noise in it, such as `[<b>members</b>]`, from a copy without the noise. */
export class NoisyReader implements NoisyTags {
  readonly #grammar: Grammar;
  readonly #emitter: Emitter;
  readonly #lexer: Lexer;
  readonly #isInPage: boolean;
  #final = false;

  constructor(grammar: Grammar, source: Source, emitter: Emitter, isInPage: boolean) {
    this.#grammar = grammar;
    this.#emitter = emitter;
    this.#lexer = new Lexer(source, grammar.encodedFor(source.codec).marks);
    this.#isInPage = isInPage;
  }

  use(source: Source, final: boolean): void {
    this.#lexer.source = source;
    this.#lexer.view = source.view;
    this.#final = final;
  }

  /** Looks up the name without copying anything, since most brackets that markup follows start no tag. */
  mayHaveName({ opens }: Delimiters, start: number): boolean {
    const lexer = this.#lexer;
    lexer.end = Math.min(lexer.view.length, start + MAX_COPY_BYTES);
    lexer.hitEnd = false;
    let length = 0;
    let at = start + lexer.match(opens, start);
    for (let padding = 0; length < NAME.length; ) {
      const byte = lexer.byteAt(at);
      const noise = noiseAt(lexer, at);
      if (!noise && isNameByte(byte)) NAME[length++] = byte;
      else if (!noise && (length > 0 || ++padding > NAME.length || !(byte === SLASH || byte === SPACE))) break;
      at += noise || 1;
    }
    if (lexer.hitEnd && !this.#final) return true;
    const { source, view } = lexer;
    const mayBeEscape = this.#grammar.hasGuards && (view[at] === BACKSLASH || view[at + 1] === BACKSLASH);
    if (mayBeEscape && NOISE_IN_JSON.test(source.ascii(source.base + at, source.base + Math.min(view.length, at + 12))))
      return true;
    return length > 0 && this.#grammar.names.find(NAME, 0, length) !== undefined;
  }

  read(delimiters: Delimiters, at: number, counts: boolean, asWritten?: Token): number {
    if (!asWritten && !this.mayHaveName(delimiters, at)) return NO_TAG;
    const lexer = this.#lexer;
    const { length } = lexer.view;
    const limit = Math.min(MAX_COPY_BYTES, this.#grammar.tagBytes);
    for (let size = Math.min(FIRST_COPY_BYTES, limit); ; size = Math.min(size * 4, limit)) {
      lexer.end = Math.min(length, at + size);
      const isFinal = (size === limit && at + size <= length) || (this.#final && lexer.end === length);
      const copy = new CleanCopy(lexer, delimiters, at, isFinal);
      const tokens = this.#tokensIn(copy.source, delimiters, counts, isFinal || copy.isWhole);
      const token = tokens?.find(({ kind }) => kind !== 'warning');
      if (tokens) return token ? this.#emit(token, copy, at, asWritten) : NO_TAG;
      if (lexer.end === length) return NEEDS_MORE;
    }
  }

  /** Returns undefined if the copy is too short to tell. */
  #tokensIn(copy: Source, delimiters: Delimiters, counts: boolean, isFinal: boolean): Token[] | undefined {
    const tokens: Token[] = [];
    const searcher = new Searcher();
    searcher.reset(copy.view);
    const emitter = new Emitter(tokens, { setting: EMPTY_SETTING });
    const reader = new TagReader(this.#grammar, copy, searcher, emitter, this.#isInPage);
    reader.use(copy, isFinal);
    return reader.read(delimiters, 0, false, counts) === NEEDS_MORE ? undefined : tokens;
  }

  #emit(clean: Token, copy: CleanCopy, at: number, asWritten: Token | undefined): number {
    const { source } = this.#lexer;
    const emitter = this.#emitter;
    const end = copy.endOf(clean.after);
    const { kind, name, syntax, label, traits, attrs, args, selfClosing, problem } = clean;
    const hasNoise = end - at > clean.after;
    if (!hasNoise || (asWritten && (problem || emptiesValue(asWritten, clean)))) return NO_TAG;
    const token = new Token(kind, source, source.base + at, source.base + end);
    Object.assign(token, { name, syntax, label, traits, attrs, args, selfClosing, setting: emitter.setting });
    // Words with formatting, as in `[comment by <b>Ada</b>]`, are more often prose than a guard.
    token.needsCloser = clean.needsCloser || (args.length > 0 && (!asWritten || asWritten.problem !== undefined));
    if (clean.isMisplaced) emitter.emitMisplaced(token);
    else if (problem || (this.#isInPage && leavesMarkupOpen(source.bytes.subarray(at, end)))) {
      if (kind === 'open' && !asWritten) emitter.emitDoubtful(token);
    } else {
      const [before, after] = this.#isInPage ? copy.unmatchedIn(clean.after) : ['', ''];
      token.hasMovedFormatting = before + after !== '';
      this.#emitMarkup(before, token.at);
      emitter.emitParsed(token);
      this.#emitMarkup(after, token.after);
      return end;
    }
    return NO_TAG;
  }

  #emitMarkup(markup: string, offset: number): void {
    if (!markup) return;
    const literal = new Token('literal', this.#lexer.source, offset, offset);
    literal.body = spanOf(markup);
    this.#emitter.emitParsed(literal);
  }
}

/** A value that is nothing but markup, as in `before="<b>"`, was typed as markup. */
function emptiesValue(asWritten: Token, clean: Token): boolean {
  const values = ({ attrs, args }: Token) => [...Object.values(attrs), ...args].filter(Boolean).length;
  return !asWritten.problem && values(clean) < values(asWritten);
}
