import { LESS_THAN } from './bytes.js';
import { loadSimd, type Simd } from './simd.js';

const TABLE_BYTES = 16 * 1024;
const BLOCK_BYTES = 32 * 1024;
/** Below this, copying to WebAssembly costs more than it saves. */
const MIN_BYTES = 32;

// One instance serves all scanners: a scan is synchronous and runs no plugin.
let simd: Simd | undefined;
let memory: Uint8Array | undefined;
let tableOwner: Stops | undefined;

function startSimd(): Uint8Array {
  simd = loadSimd();
  return new Uint8Array(simd?.memory.buffer ?? new ArrayBuffer(0));
}

/** What a scanner must stop at: bytes that may open a smart tag, and the names of tags that matter to it. */
export class Stops {
  readonly isTrigger = new Uint8Array(256);
  /** The triggers other than `<`, if they are few enough for the fast path. */
  readonly others: readonly number[] | undefined;
  readonly #names: readonly string[];
  #table: Uint8Array | undefined;

  constructor(triggers: readonly number[], names: readonly string[]) {
    const others = [...new Set(triggers)].filter((byte) => byte !== LESS_THAN);
    for (const byte of [LESS_THAN, ...others]) this.isTrigger[byte] = 1;
    this.others = others.length <= 3 ? [...others, LESS_THAN, LESS_THAN, LESS_THAN] : undefined;
    this.#names = names;
  }

  table(simd: Simd, memory: Uint8Array): Uint8Array {
    if (this.#table) return this.#table;
    this.#table = new Uint8Array(TABLE_BYTES);
    for (const name of this.#names) {
      for (let at = 0; at < name.length; at++) memory[at] = name.charCodeAt(at);
      this.#table[simd.hash(0, name.length)] = 1;
    }
    return this.#table;
  }
}

/** Searches one array of bytes, through WebAssembly where there is any. */
export class Searcher {
  bytes: Uint8Array = new Uint8Array(0);
  /** The stretch of `bytes` that WebAssembly's memory holds. */
  #blockStart = 0;
  #blockEnd = 0;

  /** Call before each scan, since another scanner may have used the memory. */
  reset(bytes: Uint8Array): void {
    memory ??= startSimd();
    this.bytes = bytes;
    this.#blockEnd = 0;
  }

  /** The offset of the next `byte`, or `end`. */
  find(byte: number, from: number, end: number): number {
    const { bytes } = this;
    let at = from;
    for (const near = Math.min(end, from + 8); at < near; at++) if (bytes[at] === byte) return at;
    while (simd && end - at >= MIN_BYTES) {
      const shift = this.#load(at);
      const stop = Math.min(end, this.#blockEnd);
      const found = simd.find(byte, at + shift, stop + shift) - shift;
      if (found < stop) return found;
      at = stop;
    }
    while (at < end && bytes[at] !== byte) at++;
    return Math.min(at, end);
  }

  /** The offset of the next trigger. With `overTags` it may pass ordinary tags that `stops` doesn't name. */
  skip(stops: Stops, from: number, overTags: boolean): number {
    const { bytes } = this;
    const { others, isTrigger } = stops;
    let at = from;
    while (simd && memory && others && bytes.length - at >= MIN_BYTES) {
      if (overTags && tableOwner !== stops) {
        memory.set(stops.table(simd, memory));
        tableOwner = stops;
      }
      const shift = this.#load(at);
      const stop = this.#blockEnd;
      const found = simd.skip(at + shift, stop + shift, overTags ? 1 : 0, others[0], others[1], others[2]) - shift;
      if (found < stop) return found;
      at = stop;
    }
    while (at < bytes.length && isTrigger[bytes[at]] === 0) at++;
    return at;
  }

  /** Gives what to add to an offset to get its address. */
  #load(at: number): number {
    if (at < this.#blockStart || at >= this.#blockEnd) {
      this.#blockStart = at;
      this.#blockEnd = Math.min(at + BLOCK_BYTES, this.bytes.length);
      memory?.set(this.bytes.subarray(at, this.#blockEnd), TABLE_BYTES);
    }
    return TABLE_BYTES - this.#blockStart;
  }
}
