import { countUnits } from '../../source/encoding/utf8.js';
import type { Source } from '../../source/source.js';
import type { Writer } from '../leaves.js';

/** Collects output as a string. If the page came as a string, its ranges are sliced from that instead of decoded. */
export class StringGatherer implements Writer {
  output = '';
  readonly #page: { text: string; source: Source; bytes: DataView } | undefined;
  /** A position in the page, both as a byte offset and as an index into the string. */
  #offset = 0;
  #index = 0;

  constructor(text?: string, source?: Source) {
    if (text === undefined || !source) return;
    const { buffer, byteOffset, length } = source.bytes;
    this.#page = { text, source, bytes: new DataView(buffer, byteOffset, length) };
  }

  text(markup: string): void {
    this.output += markup;
  }

  page(source: Source, start: number, end: number): void {
    const page = this.#page;
    if (source !== page?.source || start < this.#offset) this.output += source.text(start, end);
    else if (page.text.length === source.end) this.output += page.text.slice(start, end);
    else {
      const from = this.#index + countUnits(page.bytes, this.#offset, start);
      this.#index = end === source.end ? page.text.length : from + countUnits(page.bytes, start, end);
      this.#offset = end;
      this.output += page.text.slice(from, this.#index);
    }
  }
}
