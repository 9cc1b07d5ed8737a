import { BANG, EQUALS, isNameByte, SLASH } from '../../source/bytes.js';
import { TagEnd } from '../elements/tag-end.js';
import { findCommentEnd } from '../elements/text-ends.js';
import type { Searcher } from '../search/searcher.js';
import type { Delimiters } from './grammar.js';
import type { Lexer } from './lexer.js';
import { BLANK, SOFT_BLANK } from './marks.js';

/** Finds where the current tag ends. HTML's rules decide for `angle` and `comment`, and the delimiter for the rest. */
export class TagExtent {
  delimiters!: Delimiters;
  isText = false;
  isAngle = false;
  /** No attribute reaches past this offset. */
  stop = 0;
  #after = 0;
  readonly #lexer: Lexer;
  readonly #searcher: Searcher;
  readonly #tagEnd = new TagEnd();

  constructor(lexer: Lexer, searcher: Searcher) {
    this.#lexer = lexer;
    this.#searcher = searcher;
  }

  /** Starts on a tag. Returns false if the tag doesn't end in the bytes so far. */
  measure(delimiters: Delimiters, from: number): boolean {
    const lexer = this.#lexer;
    this.delimiters = delimiters;
    this.isText = delimiters.syntax.isText;
    this.isAngle = delimiters.syntax.name === 'angle';
    if (this.isText) this.stop = lexer.end;
    else if (this.isAngle) {
      this.#after = this.#tagEnd.reset(false).find(this.#searcher, from, lexer.end);
      this.stop = this.#after - 1;
    } else {
      this.stop = findCommentEnd(this.#searcher, from, lexer.end);
      this.#after = this.stop + (this.stop >= 0 && lexer.view[this.stop + 2] === BANG ? 4 : 3);
    }
    if (this.stop < 0) lexer.hitEnd = true;
    return this.stop >= 0;
  }

  /** Returns the offset after the closing delimiter if that starts at `at`, or else 0. */
  closeAt(at: number): number {
    if (!this.isText) return at === this.stop ? this.#after : 0;
    const length = this.#lexer.match(this.delimiters.closes, at);
    return length && at + length;
  }

  /** Works like `closeAt`, but for a slash followed by the closing delimiter. */
  selfCloseAt(at: number): number {
    if (this.#lexer.byteAt(at) !== SLASH) return 0;
    return this.closeAt(this.isAngle ? at + 1 : this.skipSeparators(at + 1));
  }

  skipSeparators(at: number): number {
    return this.isText ? this.#lexer.skipBlanks(at) : this.#lexer.skipSpaces(at);
  }

  /** Returns whether a blank or the tag's end is at `at`. Either must follow a name or a closing quotation mark. */
  isBoundary(at: number): boolean {
    return this.closeAt(at) > 0 || (this.#lexer.kindAt(at) & (BLANK | SOFT_BLANK)) !== 0 || this.selfCloseAt(at) > 0;
  }

  /** Returns whether the tag's end or the next `name=` follows, which is stronger evidence than a blank alone. */
  endsAttribute(from: number): boolean {
    const lexer = this.#lexer;
    const start = this.skipSeparators(from);
    if (this.closeAt(start) || this.selfCloseAt(start)) return true;
    let at = start;
    while (isNameByte(lexer.byteAt(at))) at++;
    return start > from && at > start && lexer.byteAt(at) === EQUALS;
  }
}
