import { withTimeout } from '../../waiting.js';

/** `Cache` needs these methods of a Keyv instance or a Keyv storage adapter. */
export interface Store {
  get(key: string): unknown;
  set(key: string, value: string, ttl?: number): unknown;
  on?(event: 'error', listener: (error: unknown) => void): unknown;
}

/** These fields tell Keyv's versions and its adapters apart. */
interface KeyvShape {
  capabilities?: { expires?: boolean };
  store?: KeyvShape;
  opts?: unknown;
}

/** This error means that the store did not answer within `storeTimeout`. */
export class StoreTimeoutError extends Error {}

const UNREACHABLE = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH)$/;

/** Wraps any Keyv or adapter in one interface, with lifetimes, a timeout, and a rejection for each failure. */
export class KeyvCalls {
  readonly #takesExpiryTime: boolean;
  /** A Keyv gives its own default lifetime to a value that has none, and takes 0 to mean no expiry. */
  readonly #noExpiry: 0 | undefined;
  #lastErrorEvent: { error: unknown } | undefined;

  constructor(
    private readonly store: Store,
    private readonly timeout: number,
    onUnreachable: (error: unknown) => void,
  ) {
    if (typeof store.get !== 'function' || typeof store.set !== 'function') {
      throw new TypeError('store must be a Keyv store, such as new KeyvRedis(url) from @keyv/redis.');
    }
    // Adapters of version 6 take the time of expiry. Keyv 6 converts for them; Keyv 5, which has `opts`, doesn't.
    const { capabilities, store: inner, opts } = store as KeyvShape;
    this.#takesExpiryTime = (capabilities ?? (opts ? inner?.capabilities : undefined))?.expires === true;
    this.#noExpiry = inner && 'ttl' in store ? 0 : undefined;
    store.on?.('error', (error) => {
      this.#lastErrorEvent = { error };
      if (UNREACHABLE.test((error as { code?: string } | undefined)?.code ?? '')) onUnreachable(error);
    });
  }

  get(key: string): Promise<unknown> {
    return this.#call(() => this.store.get(key));
  }

  /** Stores a value. `text` is called again if the write is retried. */
  async set(key: string, text: () => string, lifetime: number): Promise<void> {
    const ends = Date.now() + lifetime < Number.MAX_SAFE_INTEGER;
    const expiry = () => (ends ? Math.ceil(lifetime) + (this.#takesExpiryTime ? Date.now() : 0) : this.#noExpiry);
    if ((await this.#call(() => this.store.set(key, text(), expiry()))) === false)
      throw new Error('it refused a value');
  }

  // Keyv reports most failures as an error event, and answers the call as if nothing had happened. But an event may
  // also belong to another call, or to an idle connection that was closed. So a call that saw an event is retried once.
  #call(operation: () => unknown): Promise<unknown> {
    const before = this.#lastErrorEvent;
    const run = async (isLast: boolean): Promise<unknown> => {
      const lastErrorEvent = this.#lastErrorEvent;
      const answer = await operation();
      if (this.#lastErrorEvent === lastErrorEvent || typeof answer === 'string') return answer;
      if (isLast) throw this.#lastErrorEvent?.error;
      return run(true);
    };
    return withTimeout(this.timeout, run(false), () => {
      const cause = this.#lastErrorEvent === before ? undefined : this.#lastErrorEvent?.error;
      const after = cause instanceof Error && cause.message ? `, after "${cause.message}"` : '';
      return new StoreTimeoutError(`no answer within ${this.timeout} ms${after}`, { cause });
    });
  }
}
