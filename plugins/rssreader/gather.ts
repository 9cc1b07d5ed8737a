import type { FeedTag } from './attrs.js';
import { itemsAt } from './load.js';
import { merged } from './merge.js';
import type { Entry } from './read/item.js';
import { byDate } from './read/selection.js';

/** A URL may hold a space, so only a scheme starts the next one. Editors put commas between them too. */
function urlsIn(text: string): string[] {
  const urls = text.split(/\s(?=https?:\/\/)/i).map((url) => url.trim());
  return urls.map((url, at) => (at < urls.length - 1 ? url.replace(/[,;]$/, '') : url));
}

function resolved(url: string, { url: page }: FeedTag): URL {
  // An adapter that doesn't know the site's address makes one up under .invalid.
  const base = page?.hostname.endsWith('.invalid') ? undefined : page;
  if (URL.canParse(url, base)) return new URL(url, base);
  throw new Error(
    "url is relative, and the page's own URL is unknown. Write it in full (https://…), or give the page's URL as the url option of render, or the origin option of the adapter",
  );
}

function load(url: URL, tag: FeedTag, whole: boolean, signal: AbortSignal) {
  return itemsAt(url, { ...tag.services, ttl: tag.attrs.ttl * 1000, whole, signal });
}

const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** The feeds that can be read. Each of the others gives a warning, unless all fail. */
async function survivors(urls: readonly string[], tag: FeedTag) {
  const results = await Promise.allSettled(
    [...new Set(urls)].map(async (url) => load(resolved(url, tag), tag, true, tag.signal)),
  );
  tag.signal.throwIfAborted();
  const feeds = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  const errors = results.flatMap((result) => (result.status === 'rejected' ? [result.reason] : []));
  if (feeds.length === 0) throw new AggregateError(errors, errors.map(messageOf).join('. '));
  for (const error of errors) tag.warn(`leaves out a feed. ${messageOf(error)}`);
  return feeds;
}

/** The items that a tag shows, in their order. */
export async function gather(tag: FeedTag): Promise<Entry[]> {
  const { url, sort, posts } = tag.attrs;
  const urls = urlsIn(url);
  if (urls.length > 1) return merged(await survivors(urls, tag), sort ?? 'newest', posts);
  const items = await load(resolved(url, tag), tag, sort !== undefined, tag.signal);
  return (sort ? items.toSorted(byDate(sort)) : items).slice(0, posts);
}
