import { hasText, NO_BYTES, partOf, Words } from '../../source/bytes.js';
import * as plain from './plain-search.js';
import { loadSimd, type Simd } from './simd.js';
import { type SkipTable, TABLE_BYTES } from './skip-table.js';

export const BLOCK_BYTES = 32 * 1024;
/** Below this, copying to WebAssembly costs more than it saves. */
const MIN_BYTES = 32;
/** An array up to this size is loaded whole, which is quicker than making a view of a part. */
const SMALL_BYTES = 8192;
/** What `findName` reads after a `<`. */
const NAME_BYTES = 3;
const LIST_ADDRESS = 65_536;

/** Is told of the tags that the fast path passed. */
export interface TagListener {
  /** `low` and `high` are the first eight bytes of its name, in lower case if they are letters. */
  passed(start: number, end: number, nameLength: number, low: number, high: number): void;
}

// One instance serves all scanners.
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

/** Searches one array of bytes, through WebAssembly where there is any. */
export class Searcher {
  bytes: Uint8Array = NO_BYTES;
  readonly #id = ++searchers;
  /** The stretch of `bytes` that WebAssembly's memory holds. */
  #blockStart = 0;
  #blockEnd = 0;
  #limit = 0;
  readonly #words = new Words();

  /** No search may go past `limit`. */
  reset(bytes: Uint8Array, limit = bytes.length): void {
    memory ??= startSimd();
    this.bytes = bytes;
    this.#limit = limit;
    this.#blockEnd = 0;
  }

  /** It has WebAssembly. */
  get isFast(): boolean {
    return simd !== undefined;
  }

  /** How far from `from` a search can go without loading another block. */
  horizon(from: number): number {
    this.#load(from);
    return this.#blockEnd;
  }

  /** The offset of the next `byte`, or `end`. */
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

  /** The offset of the last `byte`, or one before `from`. `end` is within the horizon of `from`. */
  findLast(byte: number, from: number, end: number): number {
    if (!simd) return plain.findLast(this.#words.of(this.bytes), byte, from, end);
    const shift = this.#load(from);
    return simd.findLast(byte, from + shift, end + shift) - shift;
  }

  /** The offset of the next trigger whose name may have `bit`, or `end`, which is within the horizon of `from`. */
  findName(table: SkipTable, bit: number, from: number, end: number): number {
    const { three } = table;
    if (!simd || !three) return plain.findName(this.bytes, this.#words.of(this.bytes), table, bit, from, end);
    const shift = this.#load(from);
    loadTable(table);
    return Math.min(end, simd.findName(from + shift, end + shift, bit, three[0], three[1], three[2]) - shift);
  }

  /**
   * Looks for lower-case letters and digits, in any case, from `from` to at least `end`, and further where that is cheap.
   * Gives an offset before which the word doesn't start, and which is where it starts if that is wholly before `end`.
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
   * The offset of the next trigger, or one from `until` to `end`. Unless `overTags` is `EVERY_TAG`, it may pass tags that
   * `table` doesn't name.
   */
  skip(table: SkipTable, from: number, until: number, end: number, overTags: number, listener?: TagListener): number {
    const { three } = table;
    let at = from;
    while (simd && three && at < until && end - at >= MIN_BYTES) {
      if (overTags) loadTable(table);
      const shift = this.#load(at);
      const stop = Math.min(end, this.#blockEnd) + shift;
      const goal = Math.min(until + shift, stop);
      const list = listener ? LIST_ADDRESS : 0;
      const found = simd.skip(at + shift, goal, stop, overTags, list, three[0], three[1], three[2]);
      if (listener && tagList) tell(listener, tagList, shift);
      if (found < goal) return found - shift;
      at = Math.min(found, stop) - shift;
    }
    return plain.findTrigger(this.bytes, table, at, until);
  }

  /** Gives what to add to an offset to get its address. */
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

function tell(listener: TagListener, list: Int32Array, shift: number): void {
  for (let index = 0; list[index] !== 0; index += 4) {
    const start = (list[index] & 0xffff) - shift;
    listener.passed(start, (list[index] >>> 16) - shift, list[index + 1], list[index + 2], list[index + 3]);
  }
}
