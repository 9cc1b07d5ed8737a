import { withTimeout } from '../../waiting.js';
import { KeyvCalls, type Store, StoreTimeoutError } from './keyv.js';

export const PROBE_INTERVAL = 2000;
/**
 * The reader who starts a probe waits this many milliseconds for it, since a recovered store may hold invalidations.
 */
const PROBE_GRACE = 50;

/** A store that is full or read-only still answers reads. */
type Health = 'healthy' | 'unwritable' | 'down';

const WARNINGS = {
  unwritable: "The cache's store takes no values, so new ones stay in memory",
  down: "The cache's store is out, so memory alone is used",
};

/**
 * Guards the shared store like a circuit breaker. `read` and `write` never fail: they skip what the store can't do, and
 * probe now and then whether it has recovered.
 */
export class SharedStore {
  readonly #calls: KeyvCalls;
  #health: Health = 'healthy';
  #probeAt = 0;

  constructor(
    store: Store,
    private readonly namespace: string,
    private readonly timeout: number,
    private readonly warn: (what: string, error: unknown) => void,
  ) {
    this.#calls = new KeyvCalls(store, timeout, (error) => this.#fail('down', error));
  }

  get isDown(): boolean {
    return this.#health === 'down';
  }

  /** Reads a key. Returns undefined if the store is down or the read fails. */
  async read(name: string): Promise<{ text: unknown } | undefined> {
    const probe = this.#probeIfDue();
    if (probe && this.isDown) await withTimeout(PROBE_GRACE, probe, () => {}).catch(() => {});
    if (this.isDown) return undefined;
    return this.#calls.get(`${this.namespace}:${name}`).then(
      (text) => ({ text }),
      (error) => void this.#fail('down', error),
    );
  }

  async write(name: string, text: string, lifetime: number): Promise<void> {
    this.#probeIfDue();
    if (this.#health === 'healthy') await this.forceWrite(name, () => text, lifetime).catch(() => {});
  }

  /** Writes even to a store that has been failing, and rejects if the write fails. */
  async forceWrite(name: string, text: () => string, lifetime: number): Promise<void> {
    try {
      await this.#calls.set(`${this.namespace}:${name}`, text, lifetime);
    } catch (error) {
      this.#fail(error instanceof StoreTimeoutError ? 'down' : 'unwritable', error);
      throw error;
    }
  }

  #probeIfDue(): Promise<void> | undefined {
    if (this.#health === 'healthy' || Date.now() < this.#probeAt) return undefined;
    this.#probeAt = Date.now() + 2 * this.timeout + PROBE_INTERVAL;
    return this.#probe().catch(() => {});
  }

  async #probe(): Promise<void> {
    const key = `${this.namespace}:probe`;
    await this.#calls.get(key);
    if (this.isDown) this.#health = 'unwritable';
    await this.#calls.set(key, () => '1', PROBE_INTERVAL);
    this.#health = 'healthy';
  }

  #fail(health: keyof typeof WARNINGS, error: unknown): void {
    if (this.isDown || this.#health === health) return;
    this.#health = health;
    this.#probeAt = Date.now() + PROBE_INTERVAL;
    this.warn(WARNINGS[health], error);
  }
}
