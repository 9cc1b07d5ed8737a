import { LRUCache } from 'lru-cache';
import type { Stamp } from './labels/labels.js';

export interface Failure {
  error: unknown;
  retryAt: number;
  stamp: Stamp;
}

const DAY = 24 * 60 * 60_000;
/** How long after its rest a failure still counts as the last word of its source. */
const MEMORY = 5 * 60_000;

/** The loads that failed lately, so that a source which is down gets a rest. */
export class Failures {
  readonly #failures = new LRUCache<string, Failure>({
    max: 1000,
    maxSize: 1 << 20,
    sizeCalculation: (_, key) => key.length,
  });

  get(key: string): Failure | undefined {
    const failure = this.#failures.get(key);
    return failure && Date.now() < failure.retryAt + MEMORY ? failure : undefined;
  }

  add(key: string, error: unknown, ttl: number, stamp: Stamp): void {
    const asked = Number((error as { retryAfter?: unknown } | undefined)?.retryAfter) || 0;
    const rest = Math.max(Math.min(ttl, 10_000), 1000, Math.min(asked, DAY));
    this.#failures.set(key, { error, retryAt: Date.now() + rest, stamp });
  }

  delete(key: string): void {
    this.#failures.delete(key);
  }

  clear(): void {
    this.#failures.clear();
  }
}
