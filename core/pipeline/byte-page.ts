import { ByteGatherer } from '../output/writers/byte-gatherer.js';
import type { ReadOptions } from '../render/settings/render-options.js';
import type { Runtime } from '../render/settings/runtime.js';
import { PageDecoder } from '../scan/charset/page-decoder.js';
import { Parser } from '../scan/parser.js';
import { concat } from '../source/bytes.js';
import { utf8 } from '../source/encoding/codec.js';

/** Feeds a page's bytes to a parser in the page's encoding, and returns the output in the same encoding. */
export class BytePage {
  readonly parser: Parser;
  readonly output = new ByteGatherer();
  readonly #decoder: PageDecoder;

  constructor(runtime: Runtime, options: ReadOptions) {
    this.#decoder = new PageDecoder(options.charset);
    this.parser = new Parser(runtime.pageOptions(options));
  }

  write(chunk: Uint8Array, final: boolean): void {
    const bytes = this.#decoder.write(chunk, final);
    this.parser.write(bytes, this.#decoder.codec ?? utf8, final);
    this.output.useCodec(this.#decoder.codec);
  }

  take(final: boolean): Uint8Array {
    const { utf16 } = this.#decoder;
    const bytes = this.output.take(final);
    if (!utf16) return bytes;
    return final ? concat([utf16.fromUtf8(bytes), utf16.rest]) : utf16.fromUtf8(bytes);
  }
}
