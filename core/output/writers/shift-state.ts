import { concat, NO_BYTES } from '../../source/bytes.js';
import { bytesOf, ESCAPE, inheritedShift, TO_ASCII, TO_ROMAN } from '../../source/encoding/shifts.js';
import type { Source } from '../../source/source.js';

const ESCAPE_LENGTH = TO_ASCII.length;

/**
 * The state of output in ISO-2022-JP. Text that is dropped, moved or added must not change what the text after it means,
 * or put two escapes side by side, which a browser shows as an error.
 */
export class ShiftState {
  /** The last escape of the output, which may not be whole yet. */
  #shift = TO_ASCII;
  /** The output ends in that escape, so it has not been given out yet. */
  #isKept = false;
  #last: { source: Source; end: number } | undefined;

  get isRoman(): boolean {
    return this.#shift === TO_ROMAN;
  }

  /** Each of these gives the bytes that can leave now. */
  text(bytes: Uint8Array): Uint8Array {
    if (bytes.length === 0) return bytes;
    this.#last = undefined;
    return this.#write(bytes, false);
  }

  page(source: Source, start: number, end: number): Uint8Array {
    const isUnbroken = this.#last ? source.continues(this.#last.source, this.#last.end, start) : false;
    this.#last = { source, end };
    const bytes = source.slice(start, end);
    const isSingleByte = this.#shift === TO_ASCII || this.isRoman;
    const needed = isSingleByte && inheritedShift(bytes, source.view.subarray(start - source.base, end - source.base));
    if (!needed || needed.shift === this.#shift) return this.#write(bytes, isUnbroken);
    const before = this.#write(bytes.subarray(0, needed.at), isUnbroken);
    return concat([before, this.#write(concat([bytesOf(needed.shift), bytes.subarray(needed.at)]), false)]);
  }

  end(): Uint8Array {
    const kept = this.#isKept ? bytesOf(this.#shift) : NO_BYTES;
    this.#isKept = false;
    return kept;
  }

  #write(added: Uint8Array, isUnbroken: boolean): Uint8Array {
    if (added.length === 0) return added;
    const keepsEscape = this.#isKept && (isUnbroken || added[0] !== ESCAPE);
    const bytes = keepsEscape ? concat([bytesOf(this.#shift), added]) : added;
    const at = bytes.lastIndexOf(ESCAPE);
    if (at >= 0) this.#shift = String.fromCharCode(...bytes.subarray(at, at + ESCAPE_LENGTH));
    this.#isKept = at >= 0 && at + ESCAPE_LENGTH >= bytes.length;
    return this.#isKept ? bytes.subarray(0, at) : bytes;
  }
}
