import { decodeResponse } from '../../services/decode.js';
import { feedLinkIn, isWebPage } from './discover.js';
import { gunzipped } from './gunzip.js';
import type { Entry } from './item.js';
import { readJsonFeed } from './json-feed.js';
import { createYielder } from './pace.js';
import { readXmlFeed } from './xml-feed.js';

interface ReadOptions {
  contentType: string;
  /** Relative links resolve against this URL. */
  base: string;
  maxBytes: number;
  /** The reader looks past the first items, for the newest and the oldest. */
  whole: boolean;
  signal: AbortSignal;
}

/** Returns the items in a response's body, or for a web page, the URL of its feed. */
export async function readFeed(bytes: Uint8Array<ArrayBuffer>, options: ReadOptions): Promise<Entry[] | URL> {
  const { contentType, base, maxBytes, whole, signal } = options;
  const pace = createYielder(signal);
  const text = decodeResponse(await gunzipped(bytes, maxBytes), contentType).trimStart();
  if (!text) throw new Error('it is empty');
  await pace();
  const items = await (text.startsWith('{') ? readJsonFeed : readXmlFeed)(text, base, whole, pace);
  // A slice of a string keeps the whole string alive, so a copy goes to the cache.
  if (items) return JSON.parse(JSON.stringify(items));
  const link = feedLinkIn(text, base);
  if (link) return new URL(link);
  if (isWebPage(text, contentType)) throw new Error("it is a web page that names no feed. Give the feed's own URL");
  throw new Error('it is not RSS, RDF, Atom or JSON Feed');
}
