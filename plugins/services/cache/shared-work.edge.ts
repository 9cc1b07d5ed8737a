import { untilAborted } from '../waiting.js';

const POLL_INTERVAL = 10;
const HEARTBEAT_INTERVAL = 100;
const HEARTBEAT_TIMEOUT = 5 * HEARTBEAT_INTERVAL;
const MAX_HEARTBEATS = 600;
const ORPHANED = new Error('The request that began this load has ended.');

/**
 * Runs work whose result other requests may wait for. On workerd, a signal or a timer belongs to the request that made
 * it, and stops silently when that request ends. So other requests touch only plain fields: they poll for the outcome
 * on their own timers, and a heartbeat tells them whether the work still runs.
 */
export class SharedWork<T> {
  readonly #controller = new AbortController();
  /** This is the work's own promise. It is set only until the code that began the work yields. */
  #own: Promise<T> | undefined;
  #outcome: { value: T } | { error: unknown } | undefined;
  #abort: { reason: unknown } | undefined;
  #beatAt = Date.now();

  constructor(run: (signal: AbortSignal) => Promise<T>) {
    const { signal } = this.#controller;
    const beat = (count: number) => {
      this.#beatAt = Date.now();
      if (this.#abort) this.#controller.abort(this.#abort.reason);
      else if (count < MAX_HEARTBEATS) timer = setTimeout(() => beat(count + 1), HEARTBEAT_INTERVAL);
    };
    let timer = setTimeout(() => beat(1), HEARTBEAT_INTERVAL);
    const end = (outcome: { value: T } | { error: unknown }) => {
      clearTimeout(timer);
      this.#outcome = outcome;
    };
    this.#own = untilAborted(run(signal), signal);
    this.#own.then(
      (value) => end({ value }),
      (error) => end({ error }),
    );
    Promise.resolve().then(() => {
      this.#own = undefined;
    });
  }

  get result(): Promise<T> {
    return this.#own ?? this.#poll();
  }

  get aborted(): boolean {
    return !!this.#abort || (!this.#outcome && Date.now() - this.#beatAt > HEARTBEAT_TIMEOUT);
  }

  abort(reason: unknown): void {
    this.#abort ??= { reason };
    try {
      this.#controller.abort(reason);
    } catch {
      // Another request may not use this controller, so the next heartbeat aborts it.
    }
  }

  async #poll(): Promise<T> {
    while (!this.#outcome) {
      if (this.aborted) throw this.#abort ? this.#abort.reason : ORPHANED;
      await new Promise((resume) => setTimeout(resume, POLL_INTERVAL));
    }
    if ('error' in this.#outcome) throw this.#outcome.error;
    return this.#outcome.value;
  }
}

/** Returns `result`, or the result of `again()` if the work ended with the request that began it. */
export function retryIfOrphaned<T>(result: Promise<T>, again: () => Promise<T>): Promise<T> {
  return result.catch((error) => (error === ORPHANED ? again() : Promise.reject(error)));
}
