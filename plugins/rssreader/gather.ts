import { shown } from '../services/http/request.js';
import { MAX_DELAY } from '../services/options.js';
import type { FeedTag } from './attrs.js';
import { itemsOf, Want } from './load.js';
import { merged } from './merge.js';
import type { Entry } from './read/item.js';
import { byDate } from './read/selection.js';

/** The share of its timeout for which a tag waits for all of several feeds. */
const PATIENCE = 0.8;

/** A URL may hold a space, so only a scheme starts the next one. Editors put commas between them too. */
function urlsIn(text: string): string[] {
  const urls = text.split(/\s(?=https?:\/\/)/i).map((url) => url.trim());
  return urls.map((url, at) => (at < urls.length - 1 ? url.replace(/[,;]$/, '') : url));
}

function resolved(url: string, tag: FeedTag): URL {
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return new URL(url);
  const page = tag.url;
  // An adapter that doesn't know the site's address makes one up under .invalid.
  const base = page?.hostname.endsWith('.invalid') ? undefined : page;
  if (URL.canParse(url, base)) return new URL(url, base);
  throw new Error(
    "url is relative, and the page's own URL is unknown. Write it in full (https://…), or give the page's URL as the url option of render, or the origin option of the adapter",
  );
}

async function load(url: string, tag: FeedTag, whole: boolean, waiter: { readonly signal: AbortSignal }) {
  return await itemsOf(new Want(resolved(url, tag), url, tag, whole, waiter));
}

/** Loads each feed, but gives up on the slow ones while the tag still has time to show the others. */
async function loadAll(urls: readonly string[], tag: FeedTag) {
  const patience = Math.floor(tag.timeout * PATIENCE);
  const waits = urls.map((url) => ({ url, controller: new AbortController() }));
  const leave = () => {
    for (const { controller } of waits) controller.abort(tag.signal.reason);
  };
  const giveUp = () => {
    for (const { url, controller } of waits) controller.abort(lateness(url, tag, patience));
  };
  const timer = patience <= MAX_DELAY ? setTimeout(giveUp, patience) : undefined;
  tag.signal.addEventListener('abort', leave);
  const results = await Promise.allSettled(waits.map(({ url, controller }) => load(url, tag, true, controller)));
  clearTimeout(timer);
  tag.signal.removeEventListener('abort', leave);
  tag.signal.throwIfAborted();
  return results;
}

/** By its name the cache counts it against the feed, and spares the next visitors the wait. */
function lateness(url: string, tag: FeedTag, milliseconds: number): Error {
  const where = URL.canParse(url, tag.url) ? shown(new URL(url, tag.url)) : 'a relative URL';
  const message = `Can't read the feed at ${where}: no answer within ${milliseconds} ms`;
  return Object.assign(new Error(message), { name: 'TimeoutError' });
}

const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** The feeds that can be read. Each of the others gives a warning, unless all fail. */
async function survivors(urls: readonly string[], tag: FeedTag) {
  const results = await loadAll([...new Set(urls)], tag);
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
  const items = await load(url, tag, sort !== undefined, tag);
  return (sort ? items.toSorted(byDate(sort)) : items).slice(0, posts);
}
