import { inRange, MAX_DELAY } from '../options.js';
import { reasonOf } from '../reason.js';
import { Loader, type Lookup, type Warn } from './loader.js';
import { SharedStore, type Store } from './shared-store.js';

export interface CacheOptions {
  /** Roughly the most memory for values. Those used longest ago go first. Default 64 MiB. */
  maxBytes?: number;
  /** A Keyv store that several servers share, as a second level. Values then have to survive JSON. */
  store?: Store;
  /** Starts each key in the store. Default `tagloom`. */
  namespace?: string;
  /** Milliseconds to wait for the store before going on without it. Default 500. */
  storeTimeout?: number;
  /** Gets the faults that no caller sees. By default each is one line on standard error. */
  onDiagnostic?(diagnostic: { code: string; severity: 'warning'; message: string; cause: unknown }): void;
}

export interface CachePolicy {
  /** Milliseconds for which a value is fresh. */
  ttl: number;
  /** Milliseconds after that for which it is still served, while it refreshes or its source fails. Default 0. */
  stale?: number;
  /** Ends this caller's wait. The load is aborted only when no one else waits for it. */
  signal?: AbortSignal;
}

function createLoader(options: CacheOptions): Loader {
  const { store, namespace = 'tagloom', maxBytes = 64 * 1024 * 1024, storeTimeout = 500 } = options;
  const { onDiagnostic = ({ message }) => console.warn(`tagloom: warning  ${message}`) } = options;
  const warn: Warn = (code, what, cause) => {
    const reason = (cause instanceof Error && cause.message) || reasonOf(cause);
    try {
      onDiagnostic({ code, severity: 'warning', message: `${what}: ${reason}`, cause });
    } catch {
      // This runs in the background, where a throw would end the process.
    }
  };
  const onOutage = (error: unknown) => warn('cache-store', "The cache's store is out, so memory alone is used", error);
  const timeout = inRange('storeTimeout', storeTimeout, 1, MAX_DELAY);
  return new Loader(
    inRange('maxBytes', maxBytes, 1),
    store && new SharedStore(store, namespace, timeout, onOutage),
    warn,
  );
}

/** Remembers what plugins load, and keeps it through an outage of its source. */
export class Cache {
  #loader: Loader;
  #path = '';

  constructor(options: CacheOptions = {}) {
    this.#loader = options instanceof Loader ? options : createLoader(options);
  }

  /**
   * The value for `key`, from `load` if need be. All callers get the same value, so none may change it.
   * `load` gets the expired value as `previous`, and a `signal` to use in place of the tag's own.
   */
  async get<T>(
    key: string,
    policy: CachePolicy,
    load: (context: { previous: T | undefined; signal: AbortSignal }) => T | PromiseLike<T>,
  ): Promise<T> {
    if (typeof key !== 'string') throw new TypeError(`A cache key must be a string, not ${typeof key}.`);
    return (await this.#loader.get({
      key: `${this.#path}:${key}`,
      ttl: inRange('ttl', policy.ttl, 0, Infinity),
      stale: inRange('stale', policy.stale ?? 0, 0, Infinity),
      signal: policy.signal,
      load: load as Lookup['load'],
    })) as T;
  }

  /** A view of this cache whose keys meet no others. */
  scope(name: string): Cache {
    const scoped = new Cache(this.#loader as CacheOptions);
    scoped.#path = `${this.#path}/${encodeURIComponent(name)}`;
    return scoped;
  }

  /** Aborts running loads and empties the memory, for all scopes. The store is left to whoever made it. */
  dispose(): void {
    this.#loader.dispose();
  }
}
