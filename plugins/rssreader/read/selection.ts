import { MAX_ITEMS } from './item.js';

export type Order = 'newest' | 'oldest';

interface Dated {
  date: string | null;
}

/** Returns a comparator that sorts by date, and puts undated items last. */
export function byDate(order: Order): (a: Dated, b: Dated) => number {
  const later = order === 'newest' ? -1 : 1;
  return ({ date: a }, { date: b }) => (a === b ? 0 : !a ? 1 : !b ? -1 : a > b ? later : -later);
}

/** At most this many items of one feed are read. */
const MAX_SCANNED = 10_000;

/** Keeps the items that a tag can show: a feed's first items and, if `whole` is set, its newest and its oldest. */
export class Selection<T extends Dated> {
  #items: T[] = [];
  #seen = 0;

  constructor(readonly whole: boolean) {}

  get isFull(): boolean {
    return this.#seen >= (this.whole ? MAX_SCANNED : MAX_ITEMS);
  }

  /** Returns the kept items in the feed's order. */
  get items(): T[] {
    this.#prune();
    return this.#items;
  }

  add(item: T): void {
    this.#seen++;
    if (this.#items.push(item) >= 4 * MAX_ITEMS) this.#prune();
  }

  #prune(): void {
    const all = this.#items;
    if (all.length <= MAX_ITEMS) return;
    const lists = [all, all.toSorted(byDate('newest')), all.toSorted(byDate('oldest'))];
    const wanted = new Set(lists.flatMap((list) => list.slice(0, MAX_ITEMS)));
    this.#items = all.filter((item) => wanted.has(item));
  }
}
