import { LRUCache } from 'lru-cache';
import { untilAborted, within } from '../waiting.js';
import { sizeOf } from './contents.js';
import { Failures } from './failures.js';
import { Flight } from './flight.js';
import type { Labelled, Labels, Stamp } from './labels/labels.js';
import { orAgain, SharedWork } from './shared-work.js';
import type { SecondLevel } from './store/second-level.js';
import { finishHtml } from './stored-html.js';

export interface Lookup extends Labelled {
  key: string;
  ttl: number;
  stale: number;
  /** Its signal is read only if there is something to wait for, since making one takes longer than a hit. */
  caller: { readonly signal?: AbortSignal };
  load(context: { previous: unknown; signal: AbortSignal }): unknown;
}

interface Entry {
  at: number;
  value: unknown;
  stamp: Stamp;
  /** When a tag in the value stops holding, whatever the caller's `ttl` and `stale` allow. */
  expires: number;
}

interface Loaded {
  value: unknown;
  /** The value is for one visitor or one page, so only this caller may have it. */
  owner?: Lookup;
}

export type Warn = (code: string, what: string, cause: unknown) => void;

/** Callers who got a fresh value, who got an old one, and who had to wait for a load or got its failure. */
export type Counts = Record<'hit' | 'stale' | 'miss', number>;

const MINUTE = 60_000;
/** How long a caller waits for a retry that another has started, before it gets the last failure. */
const RETRY_GRACE = 500;

const isYounger = (entry: Entry | undefined, age: number) =>
  !!entry && Date.now() < Math.min(entry.at + age, entry.expires);

/** A tag's deadline has this code, and that of `AbortSignal.timeout` this name. */
const isDeadline = (reason?: { code?: unknown; name?: unknown }) =>
  reason?.code === 'timeout' || reason?.name === 'TimeoutError';

/** Decides between memory, the shared store and the source. All scopes of a cache use one. */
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
    if (this.shared) await untilAborted(this.#catchUp(this.shared, lookup), caller.signal);
    this.#dropInvalidated(lookup);
    const entry = this.#entries.get(key);
    const outcome = isYounger(entry, ttl) ? 'hit' : isYounger(entry, ttl + stale) ? 'stale' : 'miss';
    this.counts[outcome]++;
    if (outcome === 'hit') return entry?.value;

    const failure = this.#failures.get(key);
    const resting = failure && Date.now() < failure.retryAt;
    const flight = this.#flightOf(key);
    if (outcome === 'stale') {
      if (!flight && !resting) this.#refresh(lookup, failure !== undefined);
      return entry?.value;
    }
    if (resting) throw failure.error;
    const { signal } = caller;
    signal?.throwIfAborted();
    const ownValue = (loaded: Loaded) => this.#valueFor(lookup, loaded);
    if (!flight) return this.#start(lookup, false).join(signal).then(ownValue);
    if (!failure) return orAgain(flight.join(signal).then(ownValue), () => this.get(lookup));
    const retry = within(RETRY_GRACE, flight.result, () => {}).catch(() => Promise.reject(failure.error));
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

  /** A caller who has shared a load, and may not have its value, loads one of their own. */
  async #valueFor(lookup: Lookup, { value, owner = lookup }: Loaded): Promise<unknown> {
    if (owner === lookup) return value;
    const { signal } = lookup.caller;
    signal?.throwIfAborted();
    const alone = new Flight((aborted) => this.#load(lookup, this.labels.stamp(lookup), aborted));
    return (await alone.join(signal)).value;
  }

  // A load that never settles must not block its key for good.
  #flightOf(key: string) {
    const flight = this.#flights.get(key)?.flight;
    return flight && !flight.aborted && Date.now() - flight.startedAt < MINUTE ? flight : undefined;
  }

  // A load that is dropped here goes on for those who asked before the invalidation.
  #dropInvalidated(lookup: Lookup): void {
    for (const table of [this.#entries, this.#flights, this.#failures]) {
      const stamp = table.get(lookup.key)?.stamp;
      if (stamp && !this.labels.holds(stamp, lookup)) table.delete(lookup.key);
    }
  }

  /** Learns what other servers have invalidated or loaded. */
  async #catchUp(shared: SecondLevel, lookup: Lookup): Promise<void> {
    const { key, ttl, stale, labels } = lookup;
    const { marks } = shared;
    const { turn } = marks;
    if (labels.length > 0) lookup.ids = await Promise.all(labels.map((label) => marks.idOf(label)));
    const held = this.#entries.get(key) ?? this.#flights.get(key);
    const ids = held ? [...lookup.ids, ...Object.keys(held.stamp.marks)] : [];
    if (ids.length > 0) await marks.refresh(ids);
    this.#dropInvalidated(lookup);
    if (isYounger(this.#entries.get(key), ttl + stale) || this.#flightOf(key)) return;
    await this.#readShared(shared, lookup, turn);
  }

  #readShared(shared: SecondLevel, lookup: Lookup, turn: number): Promise<void> {
    const { key, ids } = lookup;
    const read = async () => {
      const before = this.labels.stamp(lookup);
      const stored = await shared.read(key, ids, turn);
      this.#reads.delete(key);
      this.#dropInvalidated(lookup);
      if (!stored || stored.at <= (this.#entries.get(key)?.at ?? -Infinity)) return;
      const { at, value, expires, marks, labels } = stored;
      const stamp = { ...before, marks, labels: [...before.labels, ...labels] };
      if (this.labels.holds(stamp, lookup)) this.#entries.set(key, { at, value, stamp, expires });
    };
    const running = this.#reads.get(key);
    if (running && !running.aborted) return orAgain(running.result, () => this.#readShared(shared, lookup, turn));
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

  #start(lookup: Lookup, askOthers: boolean): Flight<Loaded> {
    const { key, ttl } = lookup;
    const stamp = this.labels.stamp(lookup);
    const remember = (error: unknown) => this.#failures.add(key, error, ttl, stamp);
    const flight = new Flight(async (signal) => {
      // A caller's deadline counts against the source. A visitor who leaves says nothing about it.
      signal.addEventListener('abort', () => isDeadline(signal.reason) && remember(signal.reason));
      try {
        if (askOthers && this.shared) await this.#readShared(this.shared, lookup, this.shared.marks.turn);
        const loaded = await this.#load(lookup, stamp, signal);
        this.#failures.delete(key);
        return loaded;
      } catch (error) {
        if (!signal.aborted) remember(error);
        throw error;
      }
    });
    const land = () => this.#flights.get(key)?.flight === flight && this.#flights.delete(key);
    this.#flights.set(key, { flight, stamp });
    flight.result.then(land, land);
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
    if (!stamp || !this.labels.holds(stamp, lookup)) return { value };
    const at = Date.now();
    const { expires } = validity;
    this.#entries.set(key, { at, value, stamp, expires });
    await this.shared
      ?.write(key, { at, value, marks: stamp.marks, ...validity }, Math.min(ttl + stale, expires - at))
      .catch((error) => this.warn('cache-value', 'A value that is not JSON stays out of the store', error));
    return { value };
  }
}
