import { hasText } from '../../source/bytes.js';

/** Looks up lower-case ASCII names by bytes in any case, without making a string. */
export class NameTable<Entry extends { readonly name: string }> {
  readonly #slots: (Entry | undefined)[];
  readonly #mask: number;

  constructor(entries: readonly Entry[]) {
    this.#mask = 2 ** Math.ceil(Math.log2(entries.length * 4 + 4)) - 1;
    this.#slots = new Array(this.#mask + 1).fill(undefined);
    for (const entry of entries) {
      let hash = 0;
      for (let at = 0; at < entry.name.length; at++) hash = mix(hash, entry.name.charCodeAt(at));
      let slot = (hash >>> 12) & this.#mask;
      while (this.#slots[slot]) slot = (slot + 1) & this.#mask;
      this.#slots[slot] = entry;
    }
  }

  find(bytes: Uint8Array, start: number, end: number): Entry | undefined {
    let hash = 0;
    for (let at = start; at < end; at++) hash = mix(hash, bytes[at]);
    for (let slot = (hash >>> 12) & this.#mask; ; slot = (slot + 1) & this.#mask) {
      const entry = this.#slots[slot];
      if (!entry || (entry.name.length === end - start && hasText(bytes, start, entry.name))) return entry;
    }
  }
}

function mix(hash: number, byte: number): number {
  return Math.imul(hash + (byte | 0x20), 0x9e3779b1);
}
