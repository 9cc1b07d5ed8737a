import { DataViewCache, hasText, NO_BYTES, partOf } from '../../source/bytes.js';
import * as plain from './plain-search.js';
import { loadSimd, type Simd } from './simd.js';
import { type SkipTable, TABLE_BYTES } from './skip-table.js';

export const BLOCK_BYTES = 32 * 1024;
/** Below this length, copying to WebAssembly costs more than it saves. */
const MIN_BYTES = 32;
/** An array up to this size is loaded whole, which is quicker than making a view of a part. */
const SMALL_BYTES = 8192;
/** `findName` reads this many bytes after a `<`. */
const NAME_BYTES = 3;
const LIST_ADDRESS = 65_536;

/** A receiver of the tags that the fast path skipped. */
export interface TagListener {
  /** `low` and `high` are the first eight bytes of the tag's name, with letters in lower case. */
  skipped(start: number, end: number, nameLength: number, low: number, high: number): void;
}

// All scanners share one WebAssembly instance.
let simd: Simd | undefined;
let memory: Uint8Array | undefined;
let tagList: Int32Array | undefined;
let blockOwner = 0;
let searchers = 0;
let tableOwner: SkipTable | undefined;

function startSimd(): Uint8Array {
  simd = loadSimd();
  tagList = simd && new Int32Array(simd.memory.buffer, LIST_ADDRESS);
  return new Uint8Array(simd?.memory.buffer ?? new ArrayBuffer(0));
}

/** Searches one array of bytes, using WebAssembly where it is available. */
export class Searcher {
  bytes: Uint8Array = NO_BYTES;
  readonly #id = ++searchers;
  /** The range of `bytes` that is loaded into WebAssembly's memory. */
  #blockStart = 0;
  #blockEnd = 0;
  #limit = 0;
  readonly #words = new DataViewCache();

  /** Sets the bytes to search. No search may go past `limit`. */
  reset(bytes: Uint8Array, limit = bytes.length): void {
    memory ??= startSimd();
    this.bytes = bytes;
    this.#limit = limit;
    this.#blockEnd = 0;
  }

  /** Whether WebAssembly is available. */
  get isFast(): boolean {
    return simd !== undefined;
  }

  /** Returns the offset that a search from `from` can reach without loading another block. */
  horizon(from: number): number {
    this.#load(from);
    return this.#blockEnd;
  }

  /** Returns the offset of the next `byte`, or `end`. */
  find(byte: number, from: number, end: number): number {
    if (!simd) return plain.find(this.#words.of(this.bytes), byte, from, end);
    const { bytes } = this;
    let at = from;
    for (const near = Math.min(end, from + 8); at < near; at++) if (bytes[at] === byte) return at;
    while (end - at >= MIN_BYTES) {
      const shift = this.#load(at);
      const stop = Math.min(end, this.#blockEnd);
      const found = simd.find(byte, at + shift, stop + shift) - shift;
      if (found < stop) return found;
      at = stop;
    }
    while (at < end && bytes[at] !== byte) at++;
    return Math.min(at, end);
  }

  /** Returns the offset of the last `byte`, or an offset before `from`. `end` must be within `horizon(from)`. */
  findLast(byte: number, from: number, end: number): number {
    if (!simd) return plain.findLast(this.#words.of(this.bytes), byte, from, end);
    const shift = this.#load(from);
    return simd.findLast(byte, from + shift, end + shift) - shift;
  }

  /** Returns the offset of the next trigger whose name may have `bit`, or `end`, which must be within the horizon. */
  findName(table: SkipTable, bit: number, from: number, end: number): number {
    const { simdTriggers } = table;
    if (!simd || !simdTriggers) return plain.findName(this.bytes, this.#words.of(this.bytes), table, bit, from, end);
    const shift = this.#load(from);
    loadTable(table);
    return Math.min(
      end,
      simd.findName(from + shift, end + shift, bit, simdTriggers[0], simdTriggers[1], simdTriggers[2]) - shift,
    );
  }

  /**
   * Searches in any case for `word`, which is lower-case letters and digits, from `from` to `end` and further where
   * that is cheap. Returns an offset before which the word doesn't start. If the word fits between that offset and
   * `end`, it starts there.
   */
  findWord(word: string, from: number, end: number): number {
    const { bytes } = this;
    const span = word.length - 1;
    const isLoaded = blockOwner === this.#id && from >= this.#blockStart && end <= this.#blockEnd;
    const stop = (isLoaded ? Math.min(this.#blockEnd, end + 4096) : end) - span;
    const first = word.charCodeAt(0);
    const shift = TABLE_BYTES - this.#blockStart;
    for (let at = from; at < stop; at++) {
      if (simd && isLoaded) {
        at =
          simd.findThree(first, word.charCodeAt(span >> 1), word.charCodeAt(span), span, at + shift, stop + shift) -
          shift;
      }
      if (at < stop && (bytes[at] | 0x20) === first && hasText(bytes, at, word)) return at;
    }
    return stop;
  }

  /**
   * Returns the offset of the next trigger, or else an offset between `until` and `end`. Unless `overTags` is
   * `EVERY_TAG`, it may skip tags that `table` doesn't name.
   */
  skip(table: SkipTable, from: number, until: number, end: number, overTags: number, listener?: TagListener): number {
    const { simdTriggers } = table;
    let at = from;
    while (simd && simdTriggers && at < until && end - at >= MIN_BYTES) {
      if (overTags) loadTable(table);
      const shift = this.#load(at);
      const stop = Math.min(end, this.#blockEnd) + shift;
      const goal = Math.min(until + shift, stop);
      const list = listener ? LIST_ADDRESS : 0;
      const found = simd.skip(
        at + shift,
        goal,
        stop,
        overTags,
        list,
        simdTriggers[0],
        simdTriggers[1],
        simdTriggers[2],
      );
      if (listener && tagList) reportSkippedTags(listener, tagList, shift);
      if (found < goal) return found - shift;
      at = Math.min(found, stop) - shift;
    }
    return plain.findTrigger(this.bytes, table, at, until);
  }

  /** Loads the block around `at`, and returns what to add to an offset to get its address in WebAssembly's memory. */
  #load(at: number): number {
    if (at < this.#blockStart || at >= this.#blockEnd || blockOwner !== this.#id) {
      blockOwner = this.#id;
      this.#blockStart = this.#limit <= SMALL_BYTES ? 0 : at;
      this.#blockEnd = Math.min(at + BLOCK_BYTES, this.#limit);
      if (simd) memory?.set(partOf(this.bytes, this.#blockStart, this.#blockEnd + NAME_BYTES), TABLE_BYTES);
    }
    return TABLE_BYTES - this.#blockStart;
  }
}

function loadTable(table: SkipTable): void {
  if (tableOwner !== table) memory?.set(table.interests);
  tableOwner = table;
}

function reportSkippedTags(listener: TagListener, list: Int32Array, shift: number): void {
  for (let index = 0; list[index] !== 0; index += 4) {
    const start = (list[index] & 0xffff) - shift;
    listener.skipped(start, (list[index] >>> 16) - shift, list[index + 1], list[index + 2], list[index + 3]);
  }
}
