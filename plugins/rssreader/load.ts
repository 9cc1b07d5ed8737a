import type { Cache } from '../services/cache/cache.js';
import { digest } from '../services/digest.js';
import { DEFAULT_MAX_BYTES, type Http } from '../services/http/http.js';
import { shown } from '../services/http/request.js';
import { type Entry, MAX_ITEMS } from './read/item.js';
import { readFeed } from './read/read.js';
import { type Feed, SCOPE, upToDate } from './stored.js';

/** What a tag asks of one feed. */
export interface Want {
  http: Http;
  cache: Cache;
  /** In milliseconds. */
  ttl: number;
  /** The newest and the oldest items are needed too, however far down they are. */
  whole: boolean;
  signal: AbortSignal;
}

const STALE = 24 * 60 * 60 * 1000;
const ACCEPT =
  'application/rss+xml, application/atom+xml, application/feed+json, application/rdf+xml, application/xml;q=0.9, text/xml;q=0.9, application/json;q=0.8, */*;q=0.5';

function headersFor(known: Feed | undefined): Record<string, string> {
  const headers: Record<string, string> = { accept: ACCEPT };
  if (known?.etag) headers['if-none-match'] = known.etag;
  if (known?.modified) headers['if-modified-since'] = known.modified;
  // Without this, fetch adds "no-cache" to a conditional request, and Express for one then never answers 304.
  if (known?.etag || known?.modified) headers['cache-control'] = 'max-age=0';
  return headers;
}

/** `Retry-After` in milliseconds. The header has seconds or a date. */
function retryAfterOf({ headers }: Response): number | undefined {
  const value = headers.get('retry-after') ?? '';
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  return (/^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - now) || undefined;
}

const failure = (url: URL, reason: string) => new Error(`Can't read the feed at ${shown(url)}: ${reason}`);

/** Fetches one URL. For a web page, it gives the URL of the page's feed. */
async function fetchFeed(url: URL, previous: Feed | undefined, { http, whole, signal }: Want): Promise<Feed | URL> {
  const source = await digest(url.href);
  const known = previous?.source === source && !(whole && previous.partial) ? previous : undefined;
  const response = await http.fetch(url.href, { headers: headersFor(known), signal });
  const { status, headers } = response;
  if (!response.ok) {
    await response.body?.cancel().catch(() => {});
    if (status === 304 && known) return known;
    throw Object.assign(failure(url, `the server answered ${status}`), { retryAfter: retryAfterOf(response) });
  }
  // A relative link would inherit these secrets and show them to visitors.
  const base = Object.assign(new URL(response.url || url), { username: '', password: '', search: '', hash: '' }).href;
  const bytes = new Uint8Array(await response.arrayBuffer());
  const contentType = headers.get('content-type') ?? '';
  const items = await readFeed(bytes, {
    contentType,
    base,
    whole,
    signal,
    maxBytes: http.maxBytes ?? DEFAULT_MAX_BYTES,
  }).catch((error) => {
    throw failure(url, error.message);
  });
  if (!Array.isArray(items)) return items;
  const partial = !whole && items.length >= MAX_ITEMS;
  return { version: 2, items, partial, source, etag: headers.get('etag'), modified: headers.get('last-modified') };
}

async function loadFeed(url: URL, previous: Feed | undefined, want: Want): Promise<Feed> {
  const found = await fetchFeed(url, previous, want);
  if (!(found instanceof URL)) return found;
  if (found.origin === url.origin) Object.assign(found, { username: url.username, password: url.password });
  const feed = await fetchFeed(found, previous, want);
  if (feed instanceof URL) throw failure(url, `it is a web page, and so is the feed that it names, ${shown(found)}`);
  return feed;
}

/** A feed's items, from the cache where it has them. */
export async function itemsAt(url: URL, want: Want): Promise<readonly Entry[]> {
  const { http, cache, ttl, whole, signal } = want;
  const [address] = url.href.split('#');
  // Engines may share a cache. One must not get what only another may fetch, nor another's refusal.
  const key = `${http.allowHosts ?? ''} ${address}`;
  const cached = (name: string) =>
    cache
      .scope(SCOPE)
      .get<Feed>(name, { ttl, stale: STALE, signal }, (load) =>
        loadFeed(url, load.previous && upToDate(load.previous), { ...want, signal: load.signal }),
      )
      .then(upToDate);
  const feed = await cached(key);
  if (!whole || !feed.partial) return feed.items;
  // A tag that doesn't sort has cached the start of a long feed. That still serves if the rest can't be had.
  return (await cached(`${key}#whole`).catch(() => feed)).items;
}
