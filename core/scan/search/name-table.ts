import { toLower } from '../../source/bytes.js';

const LOWER = Uint8Array.from({ length: 256 }, (_, byte) => toLower(byte));

/** Looks up lower-case ASCII names by bytes in any case, without making a string. */
export class NameTable<Entry extends { readonly name: string }> {
  readonly #slots: ({ entry: Entry; spelling: Uint8Array } | undefined)[];
  readonly #mask: number;

  constructor(entries: readonly Entry[]) {
    this.#mask = 2 ** Math.ceil(Math.log2(entries.length * 4 + 4)) - 1;
    this.#slots = new Array(this.#mask + 1).fill(undefined);
    for (const entry of entries) {
      const spelling = Uint8Array.from(entry.name, (char) => char.charCodeAt(0));
      let slot = hash(spelling, 0, spelling.length) & this.#mask;
      while (this.#slots[slot]) slot = (slot + 1) & this.#mask;
      this.#slots[slot] = { entry, spelling };
    }
  }

  find(bytes: Uint8Array, start: number, end: number): Entry | undefined {
    const length = end - start;
    for (let slot = hash(bytes, start, end) & this.#mask; ; slot = (slot + 1) & this.#mask) {
      const found = this.#slots[slot];
      if (!found) return undefined;
      const { spelling } = found;
      if (spelling.length !== length) continue;
      let at = 0;
      while (at < length && LOWER[bytes[start + at]] === spelling[at]) at++;
      if (at === length) return found.entry;
    }
  }
}

/** Hashes a name's length, its first byte and its last three bytes, which tell most names apart. */
function hash(bytes: Uint8Array, start: number, end: number): number {
  const last = bytes[end - 1] | (bytes[Math.max(start, end - 2)] << 8) | (bytes[Math.max(start, end - 3)] << 16);
  return Math.imul((last | (bytes[start] << 24) | 0x20202020) + (end - start) * 0x3d, 0x9e3779b1) >>> 16;
}
