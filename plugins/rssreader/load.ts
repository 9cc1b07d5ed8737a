import type { Cache } from '../services/cache/cache.js';
import { type Fetching, loadFeed } from './fetch.js';
import type { Entry } from './read/item.js';
import { type Feed, SCOPE, upToDate } from './stored.js';

const STALE = 24 * 60 * 60 * 1000;

/** What a tag asks of one feed. */
interface Want extends Fetching {
  cache: Cache;
  /** In milliseconds. */
  ttl: number;
  /** Beside the feed's full URL. */
  labels: string[];
}

/** A feed's items, from the cache where it has them. */
export async function itemsAt(url: URL, want: Want): Promise<readonly Entry[]> {
  const { http, cache, ttl, whole, signal } = want;
  const [address] = url.href.split('#');
  // Engines may share a cache. One must not get what only another may fetch, nor another's refusal.
  const key = `${http.allowHosts ?? ''} ${address}`;
  const labels = [...new Set([...want.labels, address])];
  const cached = (name: string) =>
    cache
      .scope(SCOPE)
      .get<Feed>(name, { ttl, stale: STALE, signal, labels }, (load) =>
        loadFeed(url, load.previous && upToDate(load.previous), { ...want, signal: load.signal }),
      )
      .then(upToDate);
  const feed = await cached(key);
  if (!whole || !feed.partial) return feed.items;
  // A tag that doesn't sort has cached the start of a long feed. That still serves if the rest can't be had.
  return (await cached(`${key}#whole`).catch(() => feed)).items;
}
