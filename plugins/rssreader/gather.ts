import { EditorError } from '../../core/index.js';
import { shown } from '../services/http/request.js';
import { MAX_DELAY } from '../services/options.js';
import type { FeedTag } from './attrs.js';
import { itemsOf, labelsOf, Want } from './load.js';
import { merged } from './merge.js';
import type { Entry } from './read/item.js';
import { byDate } from './read/selection.js';

/** The share of its timeout for which a tag waits for all of several feeds. */
const PATIENCE = 0.8;

const UNREACHABLE = "The feed can't be reached. Check that its address is right, and open to the public";

/** A URL may hold a space, so only a scheme starts the next one. Editors put commas between them too. */
function urlsIn(text: string): string[] {
  const urls = text.split(/\s(?=https?:\/\/)/i).map((url) => url.trim());
  return urls.map((url, at) => (at < urls.length - 1 ? url.replace(/[,;]$/, '') : url));
}

function resolved(url: string, tag: Pick<FeedTag, 'url'>): URL | undefined {
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return new URL(url);
  const page = tag.url;
  // An adapter that doesn't know the site's address makes one up under .invalid.
  const base = page?.hostname.endsWith('.invalid') ? undefined : page;
  return URL.canParse(url, base) ? new URL(url, base) : undefined;
}

/** A page holds for as long as its feeds are not fetched again, and has their labels. */
export function freshness(tag: Pick<FeedTag, 'name' | 'attrs' | 'url'>): { maxAge: number; labels: string[] } {
  const labels = urlsIn(tag.attrs.url).flatMap((url) => labelsOf(tag.name, url, resolved(url, tag)));
  return { maxAge: tag.attrs.ttl, labels };
}

async function load(written: string, tag: FeedTag, whole: boolean, waiter: { readonly signal: AbortSignal }) {
  const url = resolved(written, tag);
  if (url) return await itemsOf(new Want(url, written, tag, whole, waiter));
  throw new EditorError(
    "url is relative, and the page's own URL is unknown. Write it in full (https://…), or give the page's URL as the url option of render, or the origin option of the adapter",
  );
}

/** Why a fetch failed may tell of the site's network, so only the log gets that. */
function forEditor(errors: readonly unknown[]): unknown {
  if (errors.length === 1 && errors[0] instanceof EditorError) return errors[0];
  const told = errors.filter((error) => error instanceof EditorError).map(messageOf);
  const untold = errors.filter((error) => !(error instanceof EditorError));
  if (untold.length === 0) return new EditorError(told.join('. '));
  const cause = untold.length === 1 ? untold[0] : new AggregateError(untold, untold.map(messageOf).join('. '));
  return new EditorError([...told, UNREACHABLE].join('. '), { cause });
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
  return Object.assign(new EditorError(message), { name: 'TimeoutError' });
}

const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

/** The feeds that can be read. Each of the others gives a warning, unless all fail. */
async function survivors(urls: readonly string[], tag: FeedTag) {
  const results = await loadAll([...new Set(urls)], tag);
  const feeds = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  const errors = results.flatMap((result) => (result.status === 'rejected' ? [result.reason] : []));
  if (feeds.length === 0) throw forEditor(errors);
  for (const error of errors) tag.warn(`leaves out a feed. ${messageOf(error)}`);
  return feeds;
}

/** The items that a tag shows, in their order. */
export async function gather(tag: FeedTag): Promise<Entry[]> {
  const { url, sort, posts } = tag.attrs;
  const urls = urlsIn(url);
  if (urls.length > 1) return merged(await survivors(urls, tag), sort ?? 'newest', posts);
  const items = await load(url, tag, sort !== undefined, tag).catch((error) => Promise.reject(forEditor([error])));
  return (sort ? items.toSorted(byDate(sort)) : items).slice(0, posts);
}
