import { LESS_THAN, SLASH } from '../../source/bytes.js';
import { pairIndex, type SkipTable } from './skip-table.js';

// The searches for runtimes without WebAssembly, and for stretches too short for it.

const ONES = 0x01010101;
const HIGH_BITS = 0x80808080 | 0;

/** The lowest bit that it sets is in the lowest byte that is zero. */
const zeroBytes = (word: number) => ((word - ONES) | 0) & ~word & HIGH_BITS;
const lowestByte = (bits: number) => (31 - Math.clz32(bits & -bits)) >> 3;

/** The offset of the next `byte`, or `end`. It reads eight at a time. */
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

/** The offset of the last `byte`, or one before `from`. */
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

/** The offset of the next trigger, or `end`. It passes a `<` if the table lacks `bit` for the start of its name. */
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
