import type { Entry } from './read/item.js';
import { byDate, type Order } from './read/selection.js';

/** Feeds of one site differ in their scheme and in the campaign that they add to each link. */
function articleAt(link: string): string {
  const url = new URL(link);
  const query = [...url.searchParams].filter(([name]) => !name.startsWith('utm_'));
  return `${url.host}${url.pathname}?${new URLSearchParams(query)}${url.hash}`;
}

const contentOf = ({ title, link, date, description, enclosure }: Entry) =>
  JSON.stringify([title, link, date, enclosure?.url, title && link ? null : description?.slice(0, 1000)]);

/** The marks by which each item of a feed is known again. */
function marksOf(items: readonly Entry[]): string[][] {
  const claims = items.map(({ id, link }) => [id && `id ${id}`, link && `link ${articleAt(link)}`]);
  const counts = new Map<unknown, number>();
  for (const claim of claims.flat()) counts.set(claim, (counts.get(claim) ?? 0) + 1);
  // Many a podcast links each episode to its home page, so a link that a feed repeats proves nothing.
  const isMark = (claim: string | null | undefined): claim is string => !!claim && counts.get(claim) === 1;
  return items.map((item, at) => [contentOf(item), ...claims[at].filter(isMark)]);
}

interface Marked {
  item: Entry;
  date: string | null;
  marks: string[];
}

// A cached feed is merged for visitor after visitor.
const markedFeeds = new WeakMap<readonly Entry[], Marked[]>();

function marked(items: readonly Entry[]): Marked[] {
  const known = markedFeeds.get(items);
  if (known) return known;
  const list = marksOf(items).map((marks, at) => ({ item: items[at], date: items[at].date, marks }));
  markedFeeds.set(items, list);
  return list;
}

/** The first `count` items of several feeds, by date and without repeats. */
export function merged(feeds: readonly (readonly Entry[])[], order: Order, count: number): Entry[] {
  const seen = new Set<string>();
  const items: Entry[] = [];
  for (const { item, marks } of feeds.flatMap(marked).sort(byDate(order))) {
    if (!marks.some((mark) => seen.has(mark)) && items.push(item) === count) break;
    for (const mark of marks) seen.add(mark);
  }
  return items;
}
