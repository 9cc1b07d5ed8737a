import { MAX_ITEMS } from './item.js';

export type Order = 'newest' | 'oldest';

interface Dated {
  date: string | null;
}

/** Compares for a sort that puts undated items last. */
export function byDate(order: Order): (a: Dated, b: Dated) => number {
  const later = order === 'newest' ? -1 : 1;
  return ({ date: a }, { date: b }) => (a === b ? 0 : !a ? 1 : !b ? -1 : a > b ? later : -later);
}

/** The most items of one feed that are looked at. */
const MAX_SCANNED = 10_000;

/** Keeps the items that a tag can show: the first of a feed, and if `whole`, also its newest and its oldest. */
export class Selection<T extends Dated> {
  #items: T[] = [];
  #seen = 0;

  constructor(readonly whole: boolean) {}

  get isFull(): boolean {
    return this.#seen >= (this.whole ? MAX_SCANNED : MAX_ITEMS);
  }

  /** In the feed's order. */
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
