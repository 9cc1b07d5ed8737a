import { partOf } from './bytes.js';
import { type Codec, utf8 } from './encoding/codec.js';
import { Locator, type Position } from './locator.js';

/** Where the text of a source comes from, for messages. */
export interface Origin {
  /** A template's name. Undefined in a page. */
  readonly name: string | undefined;
  /** Where the first byte stands in the page, for a part that is parsed again. */
  readonly offset?: number;
  /** The position of the first byte, if known. */
  start(): Position | undefined;
}

export function namedOrigin(name: string | undefined): Origin {
  return { name, start: () => ({ line: 1, column: 1 }) };
}

export const PAGE_START = namedOrigin(undefined);
export const NOT_THE_PAGE = namedOrigin('');
export const UNKNOWN_ORIGIN: Origin = { name: undefined, start: () => undefined };

/** A stretch of a page, addressed by offsets from the start of that page. It may grow, but never changes. */
export class Source {
  bytes: Uint8Array;
  /** What the scanner reads: `bytes`, or a copy in which bytes that could mislead it are masked. */
  view: Uint8Array;
  codec: Codec;
  readonly base: number;
  readonly origin: Origin;
  #locator: Locator | undefined;

  constructor(bytes: Uint8Array, view = bytes, base = 0, codec = utf8, origin = PAGE_START) {
    this.bytes = bytes;
    this.view = view;
    this.base = base;
    this.codec = codec;
    this.origin = origin;
  }

  get end(): number {
    return this.base + this.bytes.length;
  }

  /** Its offsets are those of the page. */
  get isPage(): boolean {
    return this.origin.name === undefined && this.origin.offset === undefined;
  }

  slice(start: number, end: number): Uint8Array {
    return partOf(this.bytes, start - this.base, end - this.base);
  }

  text(start: number, end: number): string {
    // Calling a decoder costs more than this loop, for the short ASCII that most attributes are.
    if (end - start <= 12) {
      const { view, bytes } = this;
      const stop = end - this.base;
      let at = start - this.base;
      let bits = 0;
      for (let index = at; index < stop; index++) bits |= view[index];
      if (bits < 0x80) {
        let text = '';
        for (; at + 4 <= stop; at += 4)
          text += String.fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]);
        for (; at < stop; at++) text += String.fromCharCode(bytes[at]);
        return text;
      }
    }
    return this.codec.decode(this.slice(start, end));
  }

  /** One character for each byte, so that an index is an offset. Only ASCII reads as itself. */
  ascii(start: number, end: number): string {
    let text = '';
    for (let at = start - this.base, stop = end - this.base; at < stop; at += 4096) {
      text += Reflect.apply(String.fromCharCode, undefined, this.view.subarray(at, Math.min(stop, at + 4096)));
    }
    return text;
  }

  /** A part, at the same offsets, that ends there. */
  part(start: number, end: number): Source {
    const { base, origin } = this;
    const view = this.view.subarray(start - base, end - base);
    return new Source(this.slice(start, end), view, start, this.codec, { ...origin, start: () => this.locate(start) });
  }

  copy(start: number, end: number): Source {
    const bytes = this.slice(start, end).slice();
    return new Source(bytes, bytes, start, this.codec, UNKNOWN_ORIGIN);
  }

  locate(offset: number): Position | undefined {
    if (!this.#locator) {
      const start = this.origin.start();
      if (!start) return undefined;
      this.#locator = new Locator(this, start);
    }
    return this.#locator.locate(offset - this.base);
  }
}
