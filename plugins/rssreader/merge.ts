import type { Entry } from './read/item.js';
import { byDate, type Order } from './read/selection.js';

/**
 * Normalises a link for comparison. One site's feeds may differ in the scheme and campaign parameters of their links.
 */
function canonicalLink(link: string): string {
  const url = new URL(link);
  const query = [...url.searchParams].filter(([name]) => !name.startsWith('utm_'));
  return `${url.host}${url.pathname}?${new URLSearchParams(query)}${url.hash}`;
}

const contentOf = ({ title, link, date, description, enclosure }: Entry) =>
  JSON.stringify([title, link, date, enclosure?.url, title && link ? null : description?.slice(0, 1000)]);

/** Returns, for each item of a feed, the keys by which a duplicate of the item is recognised. */
function keysOf(items: readonly Entry[]): string[][] {
  const candidates = items.map(({ id, link }) => [id && `id ${id}`, link && `link ${canonicalLink(link)}`]);
  const counts = new Map<unknown, number>();
  for (const candidate of candidates.flat()) counts.set(candidate, (counts.get(candidate) ?? 0) + 1);
  // Many podcasts link every episode to their home page, so an id or link that a feed repeats identifies nothing.
  const isUnique = (candidate: string | null | undefined): candidate is string =>
    !!candidate && counts.get(candidate) === 1;
  return items.map((item, at) => [contentOf(item), ...candidates[at].filter(isUnique)]);
}

interface KeyedItem {
  item: Entry;
  date: string | null;
  keys: string[];
}

// The keys are memoised, because a cached feed is merged for many visitors.
const keyedFeeds = new WeakMap<readonly Entry[], KeyedItem[]>();

function withKeys(items: readonly Entry[]): KeyedItem[] {
  const known = keyedFeeds.get(items);
  if (known) return known;
  const list = keysOf(items).map((keys, at) => ({ item: items[at], date: items[at].date, keys }));
  keyedFeeds.set(items, list);
  return list;
}

/** Returns the first `count` items of several feeds, sorted by date and without duplicates. */
export function merged(feeds: readonly (readonly Entry[])[], order: Order, count: number): Entry[] {
  const seen = new Set<string>();
  const items: Entry[] = [];
  for (const { item, keys } of feeds.flatMap(withKeys).sort(byDate(order))) {
    if (!keys.some((key) => seen.has(key)) && items.push(item) === count) break;
    for (const key of keys) seen.add(key);
  }
  return items;
}
