import {
  DOUBLE_QUOTE,
  EQUALS,
  endsElementName,
  GREATER_THAN,
  isSpace,
  SINGLE_QUOTE,
  SLASH,
} from '../../source/bytes.js';
import type { Searcher } from '../search/searcher.js';

const TAG_NAME = 0;
const BETWEEN = 1;
const AFTER_SLASH = 2;
/** This state covers an attribute's name and the whitespace after it, where an equals sign starts a value. */
const NAME = 3;
const BEFORE_VALUE = 4;
const UNQUOTED = 5;

/** Finds the end of a tag as the HTML tokenizer does. It can stop at the end of a chunk and resume in the next. */
export class TagEnd {
  selfClosing = false;
  /** The state is one of the constants above, or the byte of the open quote. */
  #state = TAG_NAME;

  get isInQuotes(): boolean {
    return this.#state > UNQUOTED;
  }

  reset(inTagName: boolean): this {
    this.selfClosing = false;
    this.#state = inTagName ? TAG_NAME : BETWEEN;
    return this;
  }

  /** Returns the offset after the tag, or -1 if the tag continues past `end`. */
  find(searcher: Searcher, from: number, end: number): number {
    const bytes = searcher.bytes;
    let state = this.#state;
    for (let at = from; at < end; at++) {
      if (state > UNQUOTED) {
        at = searcher.find(state, at, end);
        if (at < end) state = BETWEEN;
        continue;
      }
      const byte = bytes[at];
      if (byte === GREATER_THAN) {
        this.selfClosing = state === AFTER_SLASH;
        return at + 1;
      }
      if (state === UNQUOTED) {
        if (isSpace(byte)) state = BETWEEN;
      } else if (state === BEFORE_VALUE) {
        if (byte === DOUBLE_QUOTE || byte === SINGLE_QUOTE) state = byte;
        else if (!isSpace(byte)) state = UNQUOTED;
      } else if (byte === SLASH) state = AFTER_SLASH;
      else if (state === NAME) {
        if (byte === EQUALS) state = BEFORE_VALUE;
      } else if (endsElementName(byte)) state = BETWEEN;
      else if (state !== TAG_NAME) state = NAME;
    }
    this.#state = state;
    return -1;
  }
}
