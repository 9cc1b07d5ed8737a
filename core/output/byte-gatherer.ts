import type { Writer } from '../html/assembler.js';
import { type Codec, utf8 } from '../scan/encoding/codec.js';
import { utf8Length } from '../scan/encoding/utf8.js';
import type { Source } from '../scan/source.js';

/** Below this, a loop copies faster than `set`, which needs a view. */
const SHORT = 48;
const encoder = new TextEncoder();

/** Node's Buffer can allocate without zeroing. Every byte is then written. */
const allocate: (length: number) => Uint8Array =
  typeof Buffer === 'function' && Buffer.allocUnsafeSlow
    ? (length) => (length > 4096 ? new Uint8Array(Buffer.allocUnsafeSlow(length).buffer) : new Uint8Array(length))
    : (length) => new Uint8Array(length);

/** Collects stretches of the page and new text, and copies each just once. */
export class ByteGatherer implements Writer {
  /** Roughly how many bytes are waiting. */
  size = 0;
  #parts: (string | Source)[] = [];
  /** Two offsets for each part; unused for text. */
  #ranges: number[] = [];

  text(markup: string): void {
    if (markup) this.#add(markup, 0, markup.length);
  }

  page(source: Source, start: number, end: number): void {
    this.#add(source, start, end);
  }

  /** All that was gathered. While the encoding is unknown, only as much as is ASCII. */
  take(codec: Codec | undefined): Uint8Array {
    const unsure = codec ? -1 : this.#parts.findIndex((part) => typeof part === 'string' && /[^ -~\t\n\r]/.test(part));
    const parts = this.#parts;
    const ranges = this.#ranges;
    this.#parts = unsure < 0 ? [] : parts.splice(unsure);
    this.#ranges = unsure < 0 ? [] : ranges.splice(unsure * 2);
    this.size = 0;
    if (parts.length === 1 && typeof parts[0] !== 'string' && parts[0].codec === codec)
      return parts[0].slice(ranges[0], ranges[1]);
    return join(codec && codec !== utf8 ? recode(parts, ranges, codec) : parts, ranges);
  }

  #add(part: string | Source, start: number, end: number): void {
    this.#parts.push(part);
    this.#ranges.push(start, end);
    this.size += end - start;
  }
}

type Part = string | Pick<Source, 'bytes' | 'base'>;

/** Text, and the bytes of templates, are UTF-8 until here. */
function recode(parts: (string | Source)[], ranges: number[], codec: Codec): Part[] {
  return parts.map((part, index) => {
    if (typeof part !== 'string' && part.codec === codec) return part;
    const bytes = codec.encode(typeof part === 'string' ? part : part.text(ranges[index * 2], ranges[index * 2 + 1]));
    ranges[index * 2] = 0;
    ranges[index * 2 + 1] = bytes.length;
    return { bytes, base: 0 };
  });
}

function join(parts: Part[], ranges: number[]): Uint8Array {
  let total = 0;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    if (typeof part === 'string') ranges[index * 2 + 1] = utf8Length(part);
    total += ranges[index * 2 + 1] - ranges[index * 2];
  }
  const output = allocate(total);
  let at = 0;
  for (let index = 0; index < parts.length; index++) {
    const part = parts[index];
    const length = ranges[index * 2 + 1] - ranges[index * 2];
    if (typeof part === 'string') writeText(part, length, output, at);
    else copy(part.bytes, ranges[index * 2] - part.base, length, output, at);
    at += length;
  }
  return output;
}

function writeText(text: string, length: number, output: Uint8Array, at: number): void {
  if (length > SHORT || length !== text.length) encoder.encodeInto(text, output.subarray(at, at + length));
  else for (let index = 0; index < length; index++) output[at + index] = text.charCodeAt(index);
}

function copy(bytes: Uint8Array, from: number, length: number, output: Uint8Array, at: number): void {
  if (length > SHORT) output.set(bytes.subarray(from, from + length), at);
  else for (let index = 0; index < length; index++) output[at + index] = bytes[from + index];
}
