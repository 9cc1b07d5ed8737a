import { within } from '../../waiting.js';
import { KeyvCalls, NoAnswer, type Store } from './keyv.js';

export const PROBE_INTERVAL = 2000;
/** How long the reader who starts a probe waits for it. A store that is back may hold invalidations. */
const PROBE_GRACE = 50;

/** A store that is full or read-only still answers reads. */
type Health = 'well' | 'unwritable' | 'out';

const WARNINGS = {
  unwritable: "The cache's store takes no values, so new ones stay in memory",
  out: "The cache's store is out, so memory alone is used",
};

/** The second level. It never fails: what the store can't do is skipped, and probed now and then. */
export class SharedStore {
  readonly #calls: KeyvCalls;
  #health: Health = 'well';
  #probeAt = 0;

  constructor(
    store: Store,
    private readonly namespace: string,
    private readonly timeout: number,
    private readonly warn: (what: string, error: unknown) => void,
  ) {
    this.#calls = new KeyvCalls(store, timeout, (error) => this.#fail('out', error));
  }

  get isOut(): boolean {
    return this.#health === 'out';
  }

  /** Undefined if the store can't tell. */
  async read(name: string): Promise<{ text: unknown } | undefined> {
    const probe = this.#probeIfDue();
    if (probe && this.isOut) await within(PROBE_GRACE, probe, () => {}).catch(() => {});
    if (this.isOut) return undefined;
    return this.#calls.get(`${this.namespace}:${name}`).then(
      (text) => ({ text }),
      (error) => void this.#fail('out', error),
    );
  }

  async write(name: string, text: string, lifetime: number): Promise<void> {
    this.#probeIfDue();
    if (this.#health === 'well') await this.insist(name, () => text, lifetime).catch(() => {});
  }

  /** Writes even to a store that has been failing, and rejects if it still does. */
  async insist(name: string, text: () => string, lifetime: number): Promise<void> {
    try {
      await this.#calls.set(`${this.namespace}:${name}`, text, lifetime);
    } catch (error) {
      this.#fail(error instanceof NoAnswer ? 'out' : 'unwritable', error);
      throw error;
    }
  }

  #probeIfDue(): Promise<void> | undefined {
    if (this.#health === 'well' || Date.now() < this.#probeAt) return undefined;
    this.#probeAt = Date.now() + 2 * this.timeout + PROBE_INTERVAL;
    return this.#probe().catch(() => {});
  }

  async #probe(): Promise<void> {
    const key = `${this.namespace}:probe`;
    await this.#calls.get(key);
    if (this.isOut) this.#health = 'unwritable';
    await this.#calls.set(key, () => '1', PROBE_INTERVAL);
    this.#health = 'well';
  }

  #fail(health: keyof typeof WARNINGS, error: unknown): void {
    if (this.isOut || this.#health === health) return;
    this.#health = health;
    this.#probeAt = Date.now() + PROBE_INTERVAL;
    this.warn(WARNINGS[health], error);
  }
}
