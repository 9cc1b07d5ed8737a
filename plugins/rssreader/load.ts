import type { CachePolicy } from '../services/cache/cache.js';
import type { FeedTag } from './attrs.js';
import { loadFeed } from './fetch.js';
import type { Entry } from './read/item.js';
import { type Feed, SCOPE, upToDate } from './stored.js';

const STALE = 24 * 60 * 60 * 1000;

const addressOf = ({ href }: URL) => (href.includes('#') ? href.slice(0, href.indexOf('#')) : href);

/** The labels of one feed. `written` is its URL as the editor wrote it. */
export function labelsOf(tagName: string, written: string, url: URL | undefined): string[] {
  return [...new Set(['rssreader', tagName, written, url ? addressOf(url) : written])];
}

/** What a tag asks of one feed. It is also the cache's policy. */
export class Want implements CachePolicy {
  readonly ttl: number;
  readonly stale = STALE;
  readonly labels: string[];
  /** The feed's full URL. */
  readonly address: string;

  constructor(
    readonly url: URL,
    written: string,
    readonly tag: FeedTag,
    readonly whole: boolean,
    private readonly waiter: { readonly signal: AbortSignal },
  ) {
    this.address = addressOf(url);
    this.ttl = tag.attrs.ttl * 1000;
    this.labels = labelsOf(tag.name, written, url);
  }

  /** A tag makes its signal when that is first read, which a hit never does. */
  get signal(): AbortSignal {
    return this.waiter.signal;
  }
}

/** A feed's items, from the cache where it has them. */
export async function itemsOf(want: Want): Promise<readonly Entry[]> {
  // Engines may share a cache. One must not get what only another may fetch, nor another's refusal.
  const key = `${want.tag.services.http.allowHosts ?? ''} ${want.address}`;
  const feed = upToDate(await cached(key, want));
  if (!want.whole || !feed.partial) return feed.items;
  // A tag that doesn't sort has cached the start of a long feed. That still serves if the rest can't be had.
  return upToDate(await cached(`${key}#whole`, want).catch(() => feed)).items;
}

function cached(key: string, want: Want): Promise<Feed> {
  const { url, whole, tag } = want;
  const { http, cache } = tag.services;
  return cache
    .scope(SCOPE)
    .get<Feed>(key, want, ({ previous, signal }) =>
      loadFeed(url, previous && upToDate(previous), { http, whole, page: tag.page, signal }),
    );
}
