import { type Entry, MAX_ITEMS } from './read/item.js';

/** A feed as the cache and shared stores hold it. */
export interface Feed {
  /** Absent in version 1, whose items have no enclosure and no feed's title. */
  version?: 2;
  items: Entry[];
  /** Only the first items were read, and there may be more. */
  partial?: boolean;
  /** The digest of the URL that `etag` and `modified` belong to, which may be one that a web page named. */
  source: string;
  etag: string | null;
  modified: string | null;
}

/** The name under which stores hold feeds of version 1. Version 2 keeps it, so that those are found. */
export const SCOPE = 'rssreader.1';

export function upToDate(feed: Feed): Feed {
  if (feed.version) return feed;
  const items = feed.items.map((item) => ({ ...item, enclosure: null, feed: null }));
  // Without validators it is fetched whole next time. A 304 would keep it without the new fields for good.
  return { ...feed, version: 2, items, partial: items.length >= MAX_ITEMS, etag: null, modified: null };
}
