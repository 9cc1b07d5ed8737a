import { concat, NO_BYTES } from '../../source/bytes.js';
import { type Codec, codecFor, utf8 } from '../../source/encoding/codec.js';
import { Utf16 } from '../../source/encoding/utf16.js';
import { Sniffer } from './sniffer.js';

/** Turns a page into bytes that the scanner can read. Leading ASCII passes through before the encoding is known. */
export class PageDecoder {
  /** This is undefined until the encoding is known. */
  codec: Codec | undefined;
  utf16: Utf16 | undefined;
  readonly #sniffer: Sniffer;
  #held: Uint8Array[] = [];

  constructor(charset: string | undefined) {
    this.#sniffer = new Sniffer(charset);
  }

  write(chunk: Uint8Array, final: boolean): Uint8Array {
    if (this.codec) return this.utf16 ? this.utf16.toUtf8(chunk, final) : chunk;
    const encoding = this.#sniffer.write(chunk, final);
    if (!encoding) return this.#leadingAscii(chunk);
    if (encoding.startsWith('utf-16')) this.utf16 = new Utf16(encoding === 'utf-16le');
    this.codec = this.utf16 ? utf8 : codecFor(encoding);
    return this.write(concat([...this.#held.splice(0), chunk]), final);
  }

  #leadingAscii(chunk: Uint8Array): Uint8Array {
    const end = this.#held.length ? 0 : chunk.findIndex((byte) => byte >= 0x80 || byte === 0x1b);
    if (end < 0) return chunk;
    this.#held.push(chunk.subarray(end));
    return end ? chunk.subarray(0, end) : NO_BYTES;
  }
}
