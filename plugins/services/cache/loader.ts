import { LRUCache } from 'lru-cache';
import { untilAborted, within } from '../waiting.js';
import { Flight } from './flight.js';
import type { Entry, SharedStore } from './shared-store.js';
import { sizeOf } from './size.js';

export interface Lookup {
  key: string;
  ttl: number;
  stale: number;
  signal: AbortSignal | undefined;
  load(context: { previous: unknown; signal: AbortSignal }): unknown;
}

export type Warn = (code: string, what: string, cause: unknown) => void;

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
/** How long a caller waits for a retry that another has started, before it gets the last failure. */
const RETRY_GRACE = 500;

const isYounger = (entry: Entry | undefined, age: number) => !!entry && Date.now() - entry.at < age;

/** A tag's deadline has this code, and that of `AbortSignal.timeout` this name. */
const isDeadline = (reason?: { code?: unknown; name?: unknown }) =>
  reason?.code === 'timeout' || reason?.name === 'TimeoutError';

function restAfter(error: unknown, ttl: number): number {
  const asked = Number((error as { retryAfter?: unknown } | undefined)?.retryAfter) || 0;
  return Math.max(Math.min(ttl, 10_000), 1000, Math.min(asked, DAY));
}

/** Decides between memory, the shared store and the source. All scopes of a cache use one. */
export class Loader {
  readonly #entries: LRUCache<string, Entry>;
  readonly #failures = new LRUCache<string, { error: unknown; retryAt: number }>({
    max: 1000,
    maxSize: 1 << 20,
    sizeCalculation: (_, key) => key.length,
  });
  readonly #flights = new Map<string, Flight<unknown>>();
  readonly #reads = new Map<string, Promise<unknown>>();

  constructor(
    maxBytes: number,
    private readonly shared: SharedStore | undefined,
    private readonly warn: Warn,
  ) {
    this.#entries = new LRUCache({
      maxSize: Math.floor(maxBytes),
      sizeCalculation: (entry, key) => 128 + sizeOf(key) + sizeOf(entry.value),
    });
  }

  async get(lookup: Lookup): Promise<unknown> {
    const { key, ttl, stale, signal } = lookup;
    if (this.shared && !isYounger(this.#entries.get(key), ttl + stale) && !this.#flightOf(key)) {
      await untilAborted(this.#readShared(key), signal);
    }
    const entry = this.#entries.get(key);
    if (isYounger(entry, ttl)) return entry?.value;

    const failure = this.#failureOf(key);
    const resting = failure && Date.now() < failure.retryAt;
    const flight = this.#flightOf(key);
    if (isYounger(entry, ttl + stale)) {
      if (!flight && !resting) this.#refresh(lookup, failure !== undefined);
      return entry?.value;
    }
    if (resting) throw failure.error;
    signal?.throwIfAborted();
    if (!flight) return this.#start(lookup, false).join(signal);
    if (!failure) return flight.join(signal);
    const retry = within(RETRY_GRACE, flight.result, () => {}).catch(() => Promise.reject(failure.error));
    return untilAborted(retry, signal);
  }

  dispose(): void {
    for (const flight of this.#flights.values())
      flight.abort(new DOMException('The cache was disposed.', 'AbortError'));
    this.#entries.clear();
    this.#failures.clear();
  }

  // A load that never settles must not block its key for good.
  #flightOf(key: string) {
    const flight = this.#flights.get(key);
    return flight && !flight.aborted && Date.now() - flight.startedAt < MINUTE ? flight : undefined;
  }

  #failureOf(key: string) {
    const failure = this.#failures.get(key);
    return failure && Date.now() < failure.retryAt + 5 * MINUTE ? failure : undefined;
  }

  #readShared(key: string): Promise<unknown> {
    const read = async () => {
      const entry = await this.shared?.read(key);
      this.#reads.delete(key);
      if (entry && entry.at > (this.#entries.get(key)?.at ?? -Infinity)) this.#entries.set(key, entry);
    };
    const running = this.#reads.get(key) ?? read();
    this.#reads.set(key, running);
    return running;
  }

  #refresh(lookup: Lookup, failedBefore: boolean): void {
    const flight = this.#start(lookup, true);
    flight.join().catch((error) => {
      if (!failedBefore && !flight.aborted)
        this.warn('cache-stale', 'A refresh failed, so the older value stays', error);
    });
  }

  #start(lookup: Lookup, askOthers: boolean): Flight<unknown> {
    const { key, ttl } = lookup;
    const remember = (error: unknown) =>
      this.#failures.set(key, { error, retryAt: Date.now() + restAfter(error, ttl) });
    const flight = new Flight(async (signal) => {
      // A caller's deadline counts against the source. A visitor who leaves says nothing about it.
      signal.addEventListener('abort', () => isDeadline(signal.reason) && remember(signal.reason));
      try {
        const value = await this.#load(lookup, askOthers, signal);
        this.#failures.delete(key);
        return value;
      } catch (error) {
        if (!signal.aborted) remember(error);
        throw error;
      }
    });
    const land = () => this.#flights.get(key) === flight && this.#flights.delete(key);
    this.#flights.set(key, flight);
    flight.result.then(land, land);
    return flight;
  }

  async #load({ key, ttl, stale, load }: Lookup, askOthers: boolean, signal: AbortSignal): Promise<unknown> {
    if (askOthers && this.shared) await this.#readShared(key);
    const previous = this.#entries.get(key);
    if (isYounger(previous, ttl)) return previous?.value;
    const value = await load({ previous: previous?.value, signal });
    signal.throwIfAborted();
    const entry = { at: Date.now(), value };
    this.#entries.set(key, entry);
    await this.shared
      ?.write(key, entry, ttl + stale)
      .catch((error) => this.warn('cache-value', 'A value that is not JSON stays out of the store', error));
    return value;
  }
}
