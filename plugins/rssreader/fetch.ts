import { EditorError } from '../../core/index.js';
import { digest } from '../services/digest.js';
import { DEFAULT_MAX_BYTES, type Http } from '../services/http/http.js';
import { redactedUrl } from '../services/http/request.js';
import { type Entry, MAX_ITEMS } from './read/item.js';
import { readFeed } from './read/read.js';
import type { Feed } from './stored.js';

export interface FetchOptions {
  http: Http;
  /** This is true if the newest and the oldest items are needed too, however far down the feed they are. */
  whole: boolean;
  /** The fetch counts against this page's share of the limits of `Http`. */
  page: object;
  signal: AbortSignal;
}

const ACCEPT =
  'application/rss+xml, application/atom+xml, application/feed+json, application/rdf+xml, application/xml;q=0.9, text/xml;q=0.9, application/json;q=0.8, */*;q=0.5';

function headersFor(known: Feed | undefined): Record<string, string> {
  const headers: Record<string, string> = { accept: ACCEPT };
  if (known?.etag) headers['if-none-match'] = known.etag;
  if (known?.modified) headers['if-modified-since'] = known.modified;
  // Without this header, fetch adds "no-cache" to a conditional request, and servers such as Express then never answer
  // 304.
  if (known?.etag || known?.modified) headers['cache-control'] = 'max-age=0';
  return headers;
}

/** Returns `Retry-After` in milliseconds. The header holds either seconds or a date. */
function retryAfterOf({ headers }: Response): number | undefined {
  const value = headers.get('retry-after') ?? '';
  const now = Date.parse(headers.get('date') ?? '') || Date.now();
  return (/^\d+$/.test(value) ? Number(value) * 1000 : Date.parse(value) - now) || undefined;
}

const failure = (url: URL, reason: string) => new EditorError(`Can't read the feed at ${redactedUrl(url)}: ${reason}`);

async function readResponse(
  response: Response,
  url: URL,
  { http, whole, signal }: FetchOptions,
): Promise<Entry[] | URL> {
  // The base URL drops credentials and the query, which a relative link would inherit and show to visitors.
  const base = Object.assign(new URL(response.url || url), { username: '', password: '', search: '', hash: '' }).href;
  const bytes = new Uint8Array(await response.arrayBuffer());
  const contentType = response.headers.get('content-type') ?? '';
  const maxBytes = http.maxBytes ?? DEFAULT_MAX_BYTES;
  return readFeed(bytes, { contentType, base, whole, signal, maxBytes }).catch((error) => {
    throw failure(url, error.message);
  });
}

/** Fetches one URL. If that is a web page, the result is the URL of the page's feed. */
async function fetchFeed(url: URL, previous: Feed | undefined, options: FetchOptions): Promise<Feed | URL> {
  const { http, whole, page, signal } = options;
  const source = await digest(url.href);
  const known = previous?.source === source && !(whole && previous.partial) ? previous : undefined;
  // A body counts against the bytes in flight until it is parsed. Otherwise the parses of large feeds would pile up.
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
    const items = await readResponse(response, url, options);
    if (!Array.isArray(items)) return items;
    const partial = !whole && items.length >= MAX_ITEMS;
    return { version: 2, items, partial, source, etag: headers.get('etag'), modified: headers.get('last-modified') };
  } finally {
    release();
  }
}

/** Fetches a feed. If `url` is a web page, this fetches the feed that the page links to. */
export async function loadFeed(url: URL, previous: Feed | undefined, options: FetchOptions): Promise<Feed> {
  const found = await fetchFeed(url, previous, options);
  if (!(found instanceof URL)) return found;
  if (found.origin === url.origin) Object.assign(found, { username: url.username, password: url.password });
  const feed = await fetchFeed(found, previous, options);
  if (feed instanceof URL)
    throw failure(url, `it is a web page, and so is the feed that it names, ${redactedUrl(found)}`);
  return feed;
}
