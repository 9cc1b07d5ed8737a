import { allocate, DataViewCache, NO_BYTES } from '../../source/bytes.js';
import { type Codec, utf8 } from '../../source/encoding/codec.js';
import type { Source } from '../../source/source.js';
import type { Writer } from '../leaves.js';
import { LegacyText } from './legacy-text.js';

/** Up to this length, a loop copies faster than `set`, which needs a subarray. */
const SHORT = 64;
const encoder = new TextEncoder();

/** Collects ranges of the page and new text in one array. A page that needs no change is not copied. */
export class ByteGatherer implements Writer {
  /** The number of page bytes still expected, as a hint for the array's size. */
  expected = 0;
  #codec: Codec | undefined;
  #legacy: LegacyText | undefined;
  #bytes: Uint8Array = NO_BYTES;
  readonly #from = new DataViewCache();
  readonly #to = new DataViewCache();
  #length = 0;
  /** All the output so far, as long as that is a single range of the page. */
  #view: Uint8Array | undefined;
  /** The writes that wait until the encoding is known, starting at the first text that depends on it. */
  #postponed: (() => void)[] | undefined;

  get size(): number {
    return this.#length;
  }

  useCodec(codec: Codec | undefined): void {
    if (codec && codec !== utf8) this.#legacy ??= new LegacyText(codec);
    this.#codec = codec;
    if (!codec || !this.#postponed) return;
    const postponed = this.#postponed;
    this.#postponed = undefined;
    for (const write of postponed) write();
  }

  text(markup: string): void {
    if (this.#codec === utf8) this.#writeUtf8(markup);
    else if (this.#legacy) this.#copy(this.#legacy.encode(markup));
    else if (!this.#postponed && /^[ -~\t\n\r]*$/.test(markup)) this.#writeUtf8(markup);
    else this.#postpone(() => this.text(markup));
  }

  page(source: Source, start: number, end: number): void {
    // The bytes of a template are UTF-8, whatever the page's encoding is.
    if (source.codec !== this.#codec) this.text(source.text(start, end));
    else if (this.#legacy?.shifts) this.#copy(this.#legacy.shifts.page(source, start, end));
    else if (this.#length === 0) {
      this.#view = source.slice(start, end);
      this.#length = end - start;
    } else this.#copy(source.bytes, start - source.base, end - source.base);
    this.expected -= end - start;
  }

  /**
   * Returns the output so far. The array is reused until the `final` call, since growing a new one for each chunk
   * creates much garbage.
   */
  take(final: boolean): Uint8Array {
    if (final && this.#legacy?.shifts) this.#copy(this.#legacy.shifts.end());
    const view = this.#view;
    const bytes = this.#bytes;
    const length = this.#length;
    this.#view = undefined;
    this.#length = 0;
    if (view || length === 0) return view ?? NO_BYTES;
    // A small result is copied, so that it doesn't keep a large array in memory.
    if (!final || length < bytes.length / 4) return bytes.slice(0, length);
    this.#bytes = NO_BYTES;
    // The unused end of the array may contain stale data, and is reachable through `buffer`, so it is zeroed.
    return bytes.fill(0, length).subarray(0, length);
  }

  #postpone(write: () => void): void {
    this.#postponed ??= [];
    this.#postponed.push(write);
  }

  #writeUtf8(text: string): void {
    if (text === '') return;
    const bytes = this.#reserve(text.length);
    let at = this.#length;
    let index = 0;
    for (const end = text.length > SHORT ? 0 : text.length; index < end; index++) {
      const code = text.charCodeAt(index);
      if (code >= 0x80) break;
      bytes[at++] = code;
    }
    this.#length = at;
    while (index < text.length) {
      const { read, written } = encoder.encodeInto(text.slice(index), this.#bytes.subarray(this.#length));
      this.#length += written;
      index += read;
      if (index < text.length) this.#reserve((text.length - index) * 3);
    }
  }

  #copy(from: Uint8Array, start = 0, end = from.length): void {
    const bytes = this.#reserve(end - start);
    let at = this.#length;
    this.#length += end - start;
    if (end - start > SHORT) bytes.set(from.subarray(start, end), at);
    else {
      let index = start;
      if (end - start >= 8) {
        const source = this.#from.of(from);
        const target = this.#to.of(bytes);
        for (; index + 4 <= end; index += 4, at += 4) target.setInt32(at, source.getInt32(index, true), true);
      }
      for (; index < end; index++) bytes[at++] = from[index];
    }
  }

  #reserve(more: number): Uint8Array {
    const needed = this.#length + more;
    const old = this.#bytes;
    if (needed > old.length) {
      const spare = old.length > 0 ? needed : needed / 64 + 1024;
      this.#bytes = allocate(Math.floor(needed + Math.max(0, this.expected) * 1.02 + spare));
      if (!this.#view) this.#bytes.set(old.subarray(0, this.#length));
    }
    if (this.#view) this.#bytes.set(this.#view);
    this.#view = undefined;
    return this.#bytes;
  }
}
