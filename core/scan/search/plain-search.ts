import { LESS_THAN, SLASH } from '../../source/bytes.js';
import { pairIndex, type SkipTable } from './skip-table.js';

// These searches serve runtimes without WebAssembly, and ranges that are too short for WebAssembly to pay off.

const ONES = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;

/** Returns a mask whose lowest set bit is in the word's lowest zero byte. */
const zeroBytes = (word: number) => ((word - ONES) | 0) & ~word & HIGH_BITS;
const lowestByte = (bits: number) => (31 - Math.clz32(bits & -bits)) >> 3;

/** Returns the offset of the next `byte`, or `end`. It reads eight bytes at a time. */
export function find(words: DataView, byte: number, from: number, end: number): number {
  const pattern = Math.imul(byte, ONES);
  let at = from;
  for (; at + 8 <= end; at += 8) {
    const first = zeroBytes(words.getInt32(at, true) ^ pattern);
    const second = zeroBytes(words.getInt32(at + 4, true) ^ pattern);
    if ((first | second) !== 0) return first !== 0 ? at + lowestByte(first) : at + 4 + lowestByte(second);
  }
  while (at < end && words.getUint8(at) !== byte) at++;
  return Math.min(at, end);
}

/** Returns the offset of the last `byte`, or an offset before `from` if there is none. */
export function findLast(words: DataView, byte: number, from: number, end: number): number {
  const pattern = Math.imul(byte, ONES);
  let at = end;
  for (; at - 8 >= from; at -= 8) {
    if (zeroBytes(words.getInt32(at - 8, true) ^ pattern) | zeroBytes(words.getInt32(at - 4, true) ^ pattern)) break;
  }
  while (at > from && words.getUint8(at - 1) !== byte) at--;
  return at - 1;
}

export function findTrigger(bytes: Uint8Array, { isTrigger }: SkipTable, from: number, end: number): number {
  let at = from;
  while (at < end && isTrigger[bytes[at]] === 0) at++;
  return at;
}

/** Returns the offset of the next trigger, or `end`. It skips a `<` if the table lacks `bit` for its name's start. */
export function findName(
  bytes: Uint8Array,
  words: DataView,
  table: SkipTable,
  bit: number,
  from: number,
  end: number,
): number {
  const { interests, others } = table;
  for (let at = from; ; at++) {
    at = others.length === 0 ? find(words, LESS_THAN, at, end) : findTrigger(bytes, table, at, end);
    if (at + 3 >= bytes.length || at >= end || bytes[at] !== LESS_THAN) return at;
    const slash = bytes[at + 1] === SLASH ? 1 : 0;
    if (interests[pairIndex(bytes[at + slash + 1], bytes[at + slash + 2])] & (bit << slash)) return at;
  }
}
