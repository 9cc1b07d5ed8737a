import type { Runtime } from '../runtime.js';
import { concat } from '../scan/bytes.js';
import { utf8 } from '../scan/encoding/codec.js';
import { PageDecoder } from '../scan/encoding/page-decoder.js';
import { type Parsed, Parser } from '../scan/parser.js';
import type { ByteGatherer } from './byte-gatherer.js';

/** A page of bytes: parses it in its encoding, and gives output back in the same. */
export class BytePage {
  readonly #decoder: PageDecoder;
  readonly #parser: Parser;

  constructor(runtime: Runtime, charset: string | undefined, countsLines?: boolean) {
    this.#decoder = new PageDecoder(charset);
    this.#parser = new Parser(runtime.pageOptions(countsLines));
  }

  parse(chunk: Uint8Array, final: boolean): Parsed {
    const bytes = this.#decoder.write(chunk, final);
    return this.#parser.write(bytes, this.#decoder.codec ?? utf8, final);
  }

  encode(output: ByteGatherer, final: boolean): Uint8Array {
    const { codec, utf16 } = this.#decoder;
    const bytes = output.take(codec);
    if (!utf16) return bytes;
    return final ? concat([utf16.fromUtf8(bytes), utf16.rest]) : utf16.fromUtf8(bytes);
  }
}
