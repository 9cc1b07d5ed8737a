/** Tracks the ids that one page is known to have, so that new ids are unique. */
class Ids {
  /** Maps each id to the last number that was tried as its suffix. */
  readonly #taken = new Map<string, number>();

  reserve(id: string): void {
    if (!this.#taken.has(id)) this.#taken.set(id, 1);
  }

  /** Reserves and returns `wanted` if that id is free, or else `wanted-2`, `wanted-3` and so on. */
  claim(wanted: string): string {
    let id = wanted;
    let count = this.#taken.get(wanted) ?? 1;
    while (this.#taken.has(id)) id = `${wanted}-${++count}`;
    this.#taken.set(id, 1).set(wanted, count);
    return id;
  }
}

const byPage = new WeakMap<object, Ids>();

export function idsOf(page: object): Ids {
  const ids = byPage.get(page) ?? new Ids();
  byPage.set(page, ids);
  return ids;
}

const MAX_SLUG_LENGTH = 64;
/** Normalising takes quadratic time on a run of combining marks, and can make a text 18 times as long. */
const MAX_READ_LENGTH = 256;

/** Returns the first words of a text in any script, in lower case and joined by hyphens. */
export function slugOf(text: string): string {
  const plain = text
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .slice(0, MAX_READ_LENGTH)
    .normalize('NFKC')
    .slice(0, MAX_READ_LENGTH)
    .toLowerCase()
    .replace(/['’]/g, '');
  const words = plain.match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? ['section'];
  return [...words.join('-')].slice(0, MAX_SLUG_LENGTH).join('').replace(/-$/, '');
}

/** Returns a short hash (FNV-1a) of a text, as letters and digits. */
export function fingerprintOf(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return (hash >>> 12).toString(36);
}
