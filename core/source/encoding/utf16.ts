import { concat, NO_BYTES } from '../bytes.js';
import { writeCodePoint } from './utf8.js';

/** Converts UTF-16 to UTF-8 for the scanner, and back for the output. Even malformed input survives unchanged. */
export class Utf16 {
  readonly #littleEndian: boolean;
  /** The unconverted half of a code unit or surrogate pair. At the end of the page, this is an odd last byte. */
  rest: Uint8Array = NO_BYTES;

  constructor(littleEndian: boolean) {
    this.#littleEndian = littleEndian;
  }

  toUtf8(chunk: Uint8Array, final: boolean): Uint8Array {
    const input = this.rest.length ? concat([this.rest, chunk]) : chunk;
    const units = new DataView(input.buffer, input.byteOffset, input.length);
    const output = new Uint8Array(Math.ceil(input.length * 1.5));
    let length = 0;
    let at = 0;
    for (; at + 2 <= input.length; at += 2) {
      let code = units.getUint16(at, this.#littleEndian);
      if ((code & 0xfc00) === 0xd800) {
        const hasNext = at + 4 <= input.length;
        if (!hasNext && !final) break;
        const low = hasNext ? units.getUint16(at + 2, this.#littleEndian) : 0;
        if ((low & 0xfc00) === 0xdc00) {
          code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
          at += 2;
        }
      }
      length = writeCodePoint(code, output, length);
    }
    this.rest = input.slice(at);
    return output.subarray(0, length);
  }

  /** Converts back to UTF-16. `bytes` must hold whole characters. */
  fromUtf8(bytes: Uint8Array): Uint8Array {
    const units = new DataView(new ArrayBuffer(bytes.length * 2));
    let length = 0;
    const write = (unit: number) => {
      units.setUint16(length, unit, this.#littleEndian);
      length += 2;
    };
    for (let at = 0; at < bytes.length; ) {
      const lead = bytes[at++];
      const trailing = lead < 0x80 ? 0 : lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
      let code = trailing ? lead & (0x3f >> trailing) : lead;
      for (let index = 0; index < trailing; index++) code = (code << 6) | (bytes[at++] & 0x3f);
      if (code > 0xffff) write(0xd7c0 + (code >> 10));
      write(code > 0xffff ? 0xdc00 + (code & 0x3ff) : code);
    }
    return new Uint8Array(units.buffer, 0, length);
  }
}
