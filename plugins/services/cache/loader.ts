import { LRUCache } from 'lru-cache';
import { untilAborted, withTimeout } from '../waiting.js';
import { sizeOf } from './contents.js';
import { Failures } from './failures.js';
import { Flight } from './flight.js';
import type { Labelled, Labels, Stamp } from './labels/labels.js';
import { retryIfOrphaned, SharedWork } from './shared-work.js';
import type { SecondLevel } from './store/second-level.js';
import { finishHtml } from './stored-html.js';

export interface Lookup extends Labelled {
  key: string;
  ttl: number;
  stale: number;
  /** The caller's signal is read only if there is something to wait for, since creating it takes longer than a hit. */
  caller: { readonly signal?: AbortSignal };
  load(context: { previous: unknown; signal: AbortSignal }): unknown;
}

interface Entry {
  at: number;
  value: unknown;
  stamp: Stamp;
  /** A tag's output in the value expires at this time, whatever the caller's `ttl` and `stale` allow. */
  expires: number;
}

interface Loaded {
  value: unknown;
  /** This is set if the value is for one visitor or one page, so that only this lookup may have it. */
  owner?: Lookup;
}

export type Warn = (code: string, what: string, cause: unknown) => void;

/** Counts the callers who got a fresh value, who got a stale value, and who waited for a load or got its failure. */
export type Counts = Record<'hit' | 'stale' | 'miss', number>;

const MINUTE = 60_000;
/** A caller waits this many milliseconds for another caller's retry, and then gets the last failure. */
const RETRY_GRACE = 500;

const isYounger = (entry: Entry | undefined, age: number) =>
  !!entry && Date.now() < Math.min(entry.at + age, entry.expires);

/** Recognises a timeout by the code of a tag's deadline, or by the name that `AbortSignal.timeout` uses. */
const isDeadline = (reason?: { code?: unknown; name?: unknown }) =>
  reason?.code === 'timeout' || reason?.name === 'TimeoutError';

/** Serves each lookup from memory, the shared store or the source. All scopes of a cache share one loader. */
export class Loader {
  readonly counts: Counts = { hit: 0, stale: 0, miss: 0 };
  readonly #entries: LRUCache<string, Entry>;
  readonly #failures = new Failures();
  readonly #flights = new Map<string, { flight: Flight<Loaded>; stamp: Stamp }>();
  readonly #reads = new Map<string, SharedWork<void>>();

  constructor(
    maxBytes: number,
    private readonly shared: SecondLevel | undefined,
    private readonly labels: Labels,
    private readonly warn: Warn,
  ) {
    this.#entries = new LRUCache({
      maxSize: Math.floor(maxBytes),
      sizeCalculation: ({ value, stamp }, key) => 128 + sizeOf([key, value, stamp]),
    });
  }

  async get(lookup: Lookup): Promise<unknown> {
    const { key, ttl, stale, caller } = lookup;
    if (this.shared) await untilAborted(this.#syncWithStore(this.shared, lookup), caller.signal);
    this.#dropInvalidated(lookup);
    const entry = this.#entries.get(key);
    const outcome = isYounger(entry, ttl) ? 'hit' : isYounger(entry, ttl + stale) ? 'stale' : 'miss';
    this.counts[outcome]++;
    if (outcome === 'hit') return entry?.value;

    const failure = this.#failures.get(key);
    const isBackingOff = failure && Date.now() < failure.retryAt;
    const flight = this.#flightOf(key);
    if (outcome === 'stale') {
      if (!flight && !isBackingOff) this.#refresh(lookup, failure !== undefined);
      return entry?.value;
    }
    if (isBackingOff) throw failure.error;
    const { signal } = caller;
    signal?.throwIfAborted();
    const ownValue = (loaded: Loaded) => this.#valueFor(lookup, loaded);
    if (!flight) return this.#start(lookup, false).join(signal).then(ownValue);
    if (!failure) return retryIfOrphaned(flight.join(signal).then(ownValue), () => this.get(lookup));
    const retry = withTimeout(RETRY_GRACE, flight.result, () => {}).catch(() => Promise.reject(failure.error));
    return untilAborted(retry, signal).then(ownValue);
  }

  async invalidate(label: string): Promise<boolean> {
    try {
      await this.labels.invalidate(label);
      return true;
    } catch (error) {
      this.warn('cache-invalidate', 'Other servers keep an invalidated value until the store can be told', error);
      return false;
    }
  }

  dispose(): void {
    const reason = new DOMException('The cache was disposed.', 'AbortError');
    for (const { flight } of this.#flights.values()) flight.abort(reason);
    this.#entries.clear();
    this.#failures.clear();
    this.shared?.marks.dispose();
  }

  /** Returns the loaded value, or loads the value again if it is private to another caller. */
  async #valueFor(lookup: Lookup, { value, owner = lookup }: Loaded): Promise<unknown> {
    if (owner === lookup) return value;
    const { signal } = lookup.caller;
    signal?.throwIfAborted();
    const alone = new Flight((aborted) => this.#load(lookup, this.labels.stamp(lookup), aborted));
    return (await alone.join(signal)).value;
  }

  // A load that is over a minute old is ignored, so that a load which never settles can't block its key for good.
  #flightOf(key: string) {
    const flight = this.#flights.get(key)?.flight;
    return flight && !flight.aborted && Date.now() - flight.startedAt < MINUTE ? flight : undefined;
  }

  // A load that is dropped here still runs on for the callers who asked before the invalidation.
  #dropInvalidated(lookup: Lookup): void {
    for (const table of [this.#entries, this.#flights, this.#failures]) {
      const stamp = table.get(lookup.key)?.stamp;
      if (stamp && !this.labels.isValid(stamp, lookup)) table.delete(lookup.key);
    }
  }

  /** Learns what other servers have invalidated or loaded. */
  async #syncWithStore(shared: SecondLevel, lookup: Lookup): Promise<void> {
    const { key, ttl, stale, labels } = lookup;
    const { marks } = shared;
    const { sequence } = marks;
    if (labels.length > 0) lookup.ids = await Promise.all(labels.map((label) => marks.idOf(label)));
    const held = this.#entries.get(key) ?? this.#flights.get(key);
    const ids = held ? [...lookup.ids, ...Object.keys(held.stamp.marks)] : [];
    if (ids.length > 0) await marks.refresh(ids);
    this.#dropInvalidated(lookup);
    if (isYounger(this.#entries.get(key), ttl + stale) || this.#flightOf(key)) return;
    await this.#readShared(shared, lookup, sequence);
  }

  #readShared(shared: SecondLevel, lookup: Lookup, sequence: number): Promise<void> {
    const { key, ids } = lookup;
    const read = async () => {
      const before = this.labels.stamp(lookup);
      const stored = await shared.read(key, ids, sequence);
      this.#reads.delete(key);
      this.#dropInvalidated(lookup);
      if (!stored || stored.at <= (this.#entries.get(key)?.at ?? -Infinity)) return;
      const { at, value, expires, marks, labels } = stored;
      const stamp = { ...before, marks, labels: [...before.labels, ...labels] };
      if (this.labels.isValid(stamp, lookup)) this.#entries.set(key, { at, value, stamp, expires });
    };
    const running = this.#reads.get(key);
    if (running && !running.aborted)
      return retryIfOrphaned(running.result, () => this.#readShared(shared, lookup, sequence));
    const started = new SharedWork(read);
    this.#reads.set(key, started);
    return started.result;
  }

  #refresh(lookup: Lookup, failedBefore: boolean): void {
    const flight = this.#start(lookup, true);
    flight.join().catch((error) => {
      if (!failedBefore && !flight.aborted)
        this.warn('cache-stale', 'A refresh failed, so the older value stays', error);
    });
  }

  #start(lookup: Lookup, checksStore: boolean): Flight<Loaded> {
    const { key, ttl } = lookup;
    const stamp = this.labels.stamp(lookup);
    const remember = (error: unknown) => this.#failures.add(key, error, ttl, stamp);
    const flight = new Flight(async (signal) => {
      // A caller's timeout counts as a failure of the source. A visitor who leaves says nothing about the source.
      signal.addEventListener('abort', () => isDeadline(signal.reason) && remember(signal.reason));
      try {
        if (checksStore && this.shared) await this.#readShared(this.shared, lookup, this.shared.marks.sequence);
        const loaded = await this.#load(lookup, stamp, signal);
        this.#failures.delete(key);
        return loaded;
      } catch (error) {
        if (!signal.aborted) remember(error);
        throw error;
      }
    });
    const unregister = () => this.#flights.get(key)?.flight === flight && this.#flights.delete(key);
    this.#flights.set(key, { flight, stamp });
    flight.result.then(unregister, unregister);
    return flight;
  }

  async #load(lookup: Lookup, before: Stamp, signal: AbortSignal): Promise<Loaded> {
    const { key, ttl, stale, load } = lookup;
    const previous = this.#entries.get(key);
    if (isYounger(previous, ttl)) return { value: previous?.value };
    const value = await load({ previous: previous?.value, signal });
    const validity = await finishHtml(value);
    const stamp = validity?.labels.length ? await this.labels.extend(before, validity.labels) : before;
    signal.throwIfAborted();
    if (!validity) return { value, owner: lookup };
    if (!stamp || !this.labels.isValid(stamp, lookup)) return { value };
    const at = Date.now();
    const { expires } = validity;
    this.#entries.set(key, { at, value, stamp, expires });
    await this.shared
      ?.write(key, { at, value, marks: stamp.marks, ...validity }, Math.min(ttl + stale, expires - at))
      .catch((error) => this.warn('cache-value', 'A value that is not JSON stays out of the store', error));
    return { value };
  }
}
