import { LRUCache } from 'lru-cache';
import type { Stamp } from './labels/labels.js';

export interface Failure {
  error: unknown;
  retryAt: number;
  stamp: Stamp;
}

const DAY = 24 * 60 * 60_000;
/** A failure is remembered for this many milliseconds after its backoff ends. */
const REMEMBER_FOR = 5 * 60_000;

/** Remembers recently failed loads, so that the cache backs off from a source that is down. */
export class Failures {
  readonly #failures = new LRUCache<string, Failure>({
    max: 1000,
    maxSize: 1 << 20,
    sizeCalculation: (_, key) => key.length,
  });

  get(key: string): Failure | undefined {
    const failure = this.#failures.get(key);
    return failure && Date.now() < failure.retryAt + REMEMBER_FOR ? failure : undefined;
  }

  add(key: string, error: unknown, ttl: number, stamp: Stamp): void {
    const retryAfter = Number((error as { retryAfter?: unknown } | undefined)?.retryAfter) || 0;
    const backoff = Math.max(Math.min(ttl, 10_000), 1000, Math.min(retryAfter, DAY));
    this.#failures.set(key, { error, retryAt: Date.now() + backoff, stamp });
  }

  delete(key: string): void {
    this.#failures.delete(key);
  }

  clear(): void {
    this.#failures.clear();
  }
}
