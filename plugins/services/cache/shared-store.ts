import { digest } from '../digest.js';
import { within } from '../waiting.js';

/** What `Cache` needs of a Keyv instance or a Keyv storage adapter. */
export interface Store {
  get(key: string): unknown;
  set(key: string, value: string, ttl?: number): unknown;
  on?(event: 'error', listener: (error: unknown) => void): unknown;
}

export interface Entry {
  /** When the value was loaded, in milliseconds since 1970. */
  at: number;
  value: unknown;
}

const FORMAT = 1;
const PROBE_INTERVAL = 2000;
const CLOCK_SKEW = 60_000;

/** A damaged entry, or one of another format, is a miss. */
function parseEntry(text: unknown): Entry | undefined {
  try {
    const { format, at, value } = JSON.parse(text as string);
    const valid = format === FORMAT && typeof at === 'number' && at < Date.now() + CLOCK_SKEW;
    return valid ? { at: Math.min(at, Date.now()), value } : undefined;
  } catch {
    return undefined;
  }
}

/** The second level. It never fails: while the store is out, it is skipped, and probed where no one waits. */
export class SharedStore {
  #outage: { probeAt: number } | undefined;
  #errors = 0;

  constructor(
    private readonly store: Store,
    private readonly namespace: string,
    private readonly timeout: number,
    private readonly onOutage: (error: unknown) => void,
  ) {
    if (typeof store.get !== 'function' || typeof store.set !== 'function') {
      throw new TypeError('store must be a Keyv store, such as new KeyvRedis(url) from @keyv/redis.');
    }
    // Keyv reports most errors here, and answers the call as if nothing had happened.
    store.on?.('error', (error) => this.#fail(error));
  }

  async read(key: string): Promise<Entry | undefined> {
    return parseEntry(await this.#use(async () => this.store.get(await this.#nameOf(key))));
  }

  /** Throws only if JSON can't hold the value. */
  async write(key: string, entry: Entry, lifetime: number): Promise<void> {
    if (lifetime <= 0) return;
    const text = JSON.stringify({ format: FORMAT, ...entry });
    const ttl = lifetime < Number.MAX_SAFE_INTEGER ? Math.ceil(lifetime) : undefined;
    await this.#use(async () => this.store.set(await this.#nameOf(key), text, ttl));
  }

  async #nameOf(key: string): Promise<string> {
    return `${this.namespace}:${await digest(key)}`;
  }

  async #use(operation: () => Promise<unknown>): Promise<unknown> {
    if (!this.#outage) return this.#attempt(operation);
    if (Date.now() >= this.#outage.probeAt) void this.#probe();
    return undefined;
  }

  #attempt(operation: () => Promise<unknown>): Promise<unknown> {
    const late = () => new Error(`no answer within ${this.timeout} ms`);
    return within(this.timeout, operation(), late).catch((error) => this.#fail(error));
  }

  // It writes, since a store that is full or read-only still answers reads.
  async #probe(): Promise<void> {
    this.#outage = { probeAt: Date.now() + this.timeout + PROBE_INTERVAL };
    const errors = this.#errors;
    await this.#attempt(async () => this.store.set(`${this.namespace}:probe`, '1', PROBE_INTERVAL));
    if (this.#errors === errors) this.#outage = undefined;
  }

  #fail(error: unknown): void {
    this.#errors++;
    if (this.#outage) return;
    this.#outage = { probeAt: Date.now() + PROBE_INTERVAL };
    this.onOutage(error);
  }
}
