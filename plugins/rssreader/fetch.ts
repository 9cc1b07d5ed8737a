import { EditorError } from '../../core/index.js';
import { digest } from '../services/digest.js';
import { DEFAULT_MAX_BYTES, type Http } from '../services/http/http.js';
import { shown } from '../services/http/request.js';
import { type Entry, MAX_ITEMS } from './read/item.js';
import { readFeed } from './read/read.js';
import type { Feed } from './stored.js';

export interface Fetching {
  http: Http;
  /** The newest and the oldest items are needed too, however far down they are. */
  whole: boolean;
  /** Whose share of `Http` the fetch counts against. */
  page: object;
  signal: AbortSignal;
}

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

const failure = (url: URL, reason: string) => new EditorError(`Can't read the feed at ${shown(url)}: ${reason}`);

async function readResponse(response: Response, url: URL, { http, whole, signal }: Fetching): Promise<Entry[] | URL> {
  // A relative link would inherit these secrets and show them to visitors.
  const base = Object.assign(new URL(response.url || url), { username: '', password: '', search: '', hash: '' }).href;
  const bytes = new Uint8Array(await response.arrayBuffer());
  const contentType = response.headers.get('content-type') ?? '';
  const maxBytes = http.maxBytes ?? DEFAULT_MAX_BYTES;
  return readFeed(bytes, { contentType, base, whole, signal, maxBytes }).catch((error) => {
    throw failure(url, error.message);
  });
}

/** Fetches one URL. For a web page, it gives the URL of the page's feed. */
async function fetchFeed(url: URL, previous: Feed | undefined, fetching: Fetching): Promise<Feed | URL> {
  const { http, whole, page, signal } = fetching;
  const source = await digest(url.href);
  const known = previous?.source === source && !(whole && previous.partial) ? previous : undefined;
  // A body counts against the bytes in flight until it is parsed, or the parses of large feeds would pile up.
  let release = () => {};
  const busyUntil = new Promise<void>((resolve) => {
    release = resolve;
  });
  try {
    const response = await http.fetch(url.href, { headers: headersFor(known), signal, page, busyUntil });
    const { status, headers } = response;
    if (!response.ok) {
      await response.body?.cancel().catch(() => {});
      if (status === 304 && known) return known;
      throw Object.assign(failure(url, `the server answered ${status}`), { retryAfter: retryAfterOf(response) });
    }
    const items = await readResponse(response, url, fetching);
    if (!Array.isArray(items)) return items;
    const partial = !whole && items.length >= MAX_ITEMS;
    return { version: 2, items, partial, source, etag: headers.get('etag'), modified: headers.get('last-modified') };
  } finally {
    release();
  }
}

/** Fetches a feed, or the one that a web page names. */
export async function loadFeed(url: URL, previous: Feed | undefined, fetching: Fetching): Promise<Feed> {
  const found = await fetchFeed(url, previous, fetching);
  if (!(found instanceof URL)) return found;
  if (found.origin === url.origin) Object.assign(found, { username: url.username, password: url.password });
  const feed = await fetchFeed(found, previous, fetching);
  if (feed instanceof URL) throw failure(url, `it is a web page, and so is the feed that it names, ${shown(found)}`);
  return feed;
}
