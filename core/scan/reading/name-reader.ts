import { AMPERSAND, COLON, DASH, isLetter, isNameByte, SLASH, SPACE } from '../../source/bytes.js';
import type { NameTable } from '../search/name-table.js';
import type { Name } from '../tokens/tag-traits.js';
import type { Delimiters, Grammar } from './grammar.js';
import type { Lexer } from './lexer.js';
import { SOFT_BLANK } from './marks.js';

const MAX_NAME = 64;
const MAX_PADDING = 256;

/** Reads the start of a smart tag, from its delimiter to the end of its name. */
export class NameReader {
  // These fields describe the last name that was found.
  isCloser = false;
  method: string | undefined;
  end = 0;
  isPadded = false;
  /** The offset of the byte at which reading stopped, whether or not a name was found. */
  stop = 0;
  readonly #lexer: Lexer;
  readonly #names: NameTable<Name>;

  readonly #hasGuards: boolean;

  constructor(lexer: Lexer, { names, hasGuards }: Grammar) {
    this.#hasGuards = hasGuards;
    this.#lexer = lexer;
    this.#names = names;
  }

  /** Returns the registered name after the delimiter that starts at `at`, or undefined if there is none. */
  read(delimiters: Delimiters, at: number): Name | undefined {
    const lexer = this.#lexer;
    lexer.end = lexer.view.length;
    lexer.hitEnd = false;
    const isAngle = delimiters.syntax.name === 'angle';
    const opening = isAngle ? 1 : lexer.match(delimiters.opens, at);
    this.stop = at;
    this.isPadded = false;
    if (!opening) return undefined;
    let start = isAngle ? at + 1 : this.#skipPadding(delimiters, at + opening);
    this.isCloser = lexer.byteAt(start) === SLASH;
    if (this.isCloser) start = isAngle ? start + 1 : this.#skipPadding(delimiters, start + 1);
    const nameEnd = this.#findEnd(start);
    const name = nameEnd > start ? this.#names.find(lexer.view, start, nameEnd) : undefined;
    if (!name || (name.isElement && isAngle) || (this.isPadded && !name.mayHide)) return undefined;
    const methodEnd = name.traits && lexer.byteAt(nameEnd) === COLON ? this.#findEnd(nameEnd + 1) : 0;
    this.end = methodEnd > nameEnd + 1 ? methodEnd : nameEnd;
    this.method = this.end > nameEnd ? lexer.text(nameEnd + 1, this.end).toLowerCase() : undefined;
    return name;
  }

  skipBlanks({ syntax }: Delimiters, from: number): number {
    const lexer = this.#lexer;
    const hadHitEnd = lexer.hitEnd;
    lexer.end = Math.min(lexer.view.length, from + MAX_PADDING);
    const at = syntax.isText ? lexer.skipBlanks(from) : lexer.skipSpaces(from);
    if (lexer.end === from + MAX_PADDING) lexer.hitEnd = hadHitEnd;
    lexer.end = lexer.view.length;
    return at;
  }

  #skipPadding(delimiters: Delimiters, from: number): number {
    const { padded, isText } = delimiters.syntax;
    if (padded) return this.skipBlanks(delimiters, from);
    const lexer = this.#lexer;
    const byte = lexer.byteAt(from);
    if (!isText || isLetter(byte)) return from;
    if (byte >= 0x80 && lexer.kindAt(from) === SOFT_BLANK) return from + lexer.width;
    // A guard must hold even as `[ members ]`. A line end is no such padding, since scripts have `[` before `if`.
    const mayBeSpace = byte === SPACE || byte === AMPERSAND || byte >= 0x80;
    const end = this.#hasGuards && mayBeSpace ? this.skipBlanks(delimiters, from) : from;
    this.isPadded ||= end > from;
    return end;
  }

  #findEnd(start: number): number {
    const lexer = this.#lexer;
    this.stop = start;
    if (!isLetter(lexer.byteAt(start))) return start;
    const { view } = lexer;
    const stop = Math.min(view.length, start + MAX_NAME + 3);
    let end = start + 1;
    while (end < stop && isNameByte(view[end])) end++;
    if (end === view.length) lexer.hitEnd = true;
    this.stop = end;
    while (view[end - 1] === DASH) end--;
    return end;
  }
}
