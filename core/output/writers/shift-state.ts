import { concat, NO_BYTES } from '../../source/bytes.js';
import { bytesOf, ESCAPE, inheritedShift, TO_ASCII, TO_ROMAN } from '../../source/encoding/shifts.js';
import type { Source } from '../../source/source.js';

const ESCAPE_LENGTH = TO_ASCII.length;

/**
 * The shift state of output in ISO-2022-JP. Text that is dropped, moved or added must not change the meaning of the
 * text after it, or put two escape sequences side by side, which a browser shows as an error.
 */
export class ShiftState {
  /** The last escape sequence of the output, which may still be incomplete. */
  #shift = TO_ASCII;
  /** The output ends in that escape sequence, which is withheld until the next bytes are known. */
  #isWithheld = false;
  #last: { source: Source; end: number } | undefined;

  get isRoman(): boolean {
    return this.#shift === TO_ROMAN;
  }

  /** Returns the bytes that are ready to be sent, as `page` and `end` do. */
  text(bytes: Uint8Array): Uint8Array {
    if (bytes.length === 0) return bytes;
    this.#last = undefined;
    return this.#write(bytes, false);
  }

  page(source: Source, start: number, end: number): Uint8Array {
    const isContiguous = this.#last ? source.continues(this.#last.source, this.#last.end, start) : false;
    this.#last = { source, end };
    const bytes = source.slice(start, end);
    const isSingleByte = this.#shift === TO_ASCII || this.isRoman;
    const needed = isSingleByte && inheritedShift(bytes, source.view.subarray(start - source.base, end - source.base));
    if (!needed || needed.shift === this.#shift) return this.#write(bytes, isContiguous);
    const before = this.#write(bytes.subarray(0, needed.at), isContiguous);
    return concat([before, this.#write(concat([bytesOf(needed.shift), bytes.subarray(needed.at)]), false)]);
  }

  end(): Uint8Array {
    const withheld = this.#isWithheld ? bytesOf(this.#shift) : NO_BYTES;
    this.#isWithheld = false;
    return withheld;
  }

  #write(added: Uint8Array, isContiguous: boolean): Uint8Array {
    if (added.length === 0) return added;
    const keepsEscape = this.#isWithheld && (isContiguous || added[0] !== ESCAPE);
    const bytes = keepsEscape ? concat([bytesOf(this.#shift), added]) : added;
    const at = bytes.lastIndexOf(ESCAPE);
    if (at >= 0) this.#shift = String.fromCharCode(...bytes.subarray(at, at + ESCAPE_LENGTH));
    this.#isWithheld = at >= 0 && at + ESCAPE_LENGTH >= bytes.length;
    return this.#isWithheld ? bytes.subarray(0, at) : bytes;
  }
}
