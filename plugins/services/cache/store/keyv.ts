import { within } from '../../waiting.js';

/** What `Cache` needs of a Keyv instance or a Keyv storage adapter. */
export interface Store {
  get(key: string): unknown;
  set(key: string, value: string, ttl?: number): unknown;
  on?(event: 'error', listener: (error: unknown) => void): unknown;
}

/** The fields that tell Keyv's versions and its adapters apart. */
interface Traits {
  capabilities?: { expires?: boolean };
  store?: Traits;
  opts?: unknown;
}

/** The store took longer than it may. */
export class NoAnswer extends Error {}

const UNREACHABLE = /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(?:HOST|NET)UNREACH)$/;

/** Calls any Keyv or adapter in one way: with a lifetime and a deadline, and with a rejection for each failure. */
export class KeyvCalls {
  readonly #takesDate: boolean;
  /** A Keyv gives its own default lifetime to a value that has none, and takes 0 for "no end". */
  readonly #endless: 0 | undefined;
  #heard: { error: unknown } | undefined;

  constructor(
    private readonly store: Store,
    private readonly timeout: number,
    onUnreachable: (error: unknown) => void,
  ) {
    if (typeof store.get !== 'function' || typeof store.set !== 'function') {
      throw new TypeError('store must be a Keyv store, such as new KeyvRedis(url) from @keyv/redis.');
    }
    // Adapters of version 6 take the time of expiry. Keyv 6 converts for them; Keyv 5, which has `opts`, doesn't.
    const { capabilities, store: inner, opts } = store as Traits;
    this.#takesDate = (capabilities ?? (opts ? inner?.capabilities : undefined))?.expires === true;
    this.#endless = inner && 'ttl' in store ? 0 : undefined;
    store.on?.('error', (error) => {
      this.#heard = { error };
      if (UNREACHABLE.test((error as { code?: string } | undefined)?.code ?? '')) onUnreachable(error);
    });
  }

  get(key: string): Promise<unknown> {
    return this.#call(() => this.store.get(key));
  }

  /** `text` is asked again for a second try. */
  async set(key: string, text: () => string, lifetime: number): Promise<void> {
    const ends = Date.now() + lifetime < Number.MAX_SAFE_INTEGER;
    const expiry = () => (ends ? Math.ceil(lifetime) + (this.#takesDate ? Date.now() : 0) : this.#endless);
    if ((await this.#call(() => this.store.set(key, text(), expiry()))) === false)
      throw new Error('it refused a value');
  }

  // Keyv reports most failures as an event, and answers the call as if nothing had happened. But an event may also be
  // another call's, or tell of an idle connection that was closed. So a call during which one came is made again.
  #call(operation: () => unknown): Promise<unknown> {
    const before = this.#heard;
    const run = async (isLast: boolean): Promise<unknown> => {
      const heard = this.#heard;
      const answer = await operation();
      if (this.#heard === heard || typeof answer === 'string') return answer;
      if (isLast) throw this.#heard?.error;
      return run(true);
    };
    return within(this.timeout, run(false), () => {
      const cause = this.#heard === before ? undefined : this.#heard?.error;
      const after = cause instanceof Error && cause.message ? `, after "${cause.message}"` : '';
      return new NoAnswer(`no answer within ${this.timeout} ms${after}`, { cause });
    });
  }
}
