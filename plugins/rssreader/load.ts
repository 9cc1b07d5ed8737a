import type { Cache } from '../services/cache/cache.js';
import { digest } from '../services/digest.js';
import { DEFAULT_MAX_BYTES, type Http } from '../services/http/http.js';
import { shown } from '../services/http/request.js';
import type { Item } from './read/item.js';
import { readFeed } from './read/read.js';

interface Feed {
  items: Item[];
  /** The digest of the URL that `etag` and `modified` belong to, which may be one that a web page named. */
  source: string;
  etag: string | null;
  modified: string | null;
}

/** The number is the format of `Feed`, which shared stores hold. */
const SCOPE = 'rssreader.1';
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
async function fetchFeed(http: Http, url: URL, previous: Feed | undefined, signal: AbortSignal): Promise<Feed | URL> {
  const source = await digest(url.href);
  const known = previous?.source === source ? previous : undefined;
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
    signal,
    maxBytes: http.maxBytes ?? DEFAULT_MAX_BYTES,
  }).catch((error) => {
    throw failure(url, error.message);
  });
  return Array.isArray(items)
    ? { items, source, etag: headers.get('etag'), modified: headers.get('last-modified') }
    : items;
}

async function loadFeed(http: Http, url: URL, previous: Feed | undefined, signal: AbortSignal): Promise<Feed> {
  const found = await fetchFeed(http, url, previous, signal);
  if (!(found instanceof URL)) return found;
  if (found.origin === url.origin) Object.assign(found, { username: url.username, password: url.password });
  const feed = await fetchFeed(http, found, previous, signal);
  if (feed instanceof URL) throw failure(url, `it is a web page, and so is the feed that it names, ${shown(found)}`);
  return feed;
}

/** A feed's items, from the cache where it has them. `ttl` is in milliseconds. */
export async function itemsAt(
  url: URL,
  ttl: number,
  signal: AbortSignal,
  { http, cache }: { http: Http; cache: Cache },
): Promise<Item[]> {
  // Engines may share a cache. One must not get what only another may fetch, nor another's refusal.
  const key = `${http.allowHosts ?? ''} ${url.href.split('#')[0]}`;
  const feed = await cache
    .scope(SCOPE)
    .get<Feed>(key, { ttl, stale: STALE, signal }, (load) => loadFeed(http, url, load.previous, load.signal));
  return feed.items;
}
