import { untilAborted } from '../waiting.js';

const POLL = 10;
const BEAT = 100;
const SILENCE = 5 * BEAT;
const MAX_BEATS = 600;
const ORPHANED = new Error('The request that began this load has ended.');

/**
 * Work whose result other requests may wait for. On workerd, a signal or a timer belongs to the request that made it,
 * and stops without a word when that request ends. So the others touch plain fields alone: they poll for the outcome on
 * timers of their own, and a heartbeat tells them whether the work still runs.
 */
export class SharedWork<T> {
  readonly #controller = new AbortController();
  /** The work's own promise, for as long as the code that began it runs. */
  #own: Promise<T> | undefined;
  #outcome: { value: T } | { error: unknown } | undefined;
  #abort: { reason: unknown } | undefined;
  #beatAt = Date.now();

  constructor(run: (signal: AbortSignal) => Promise<T>) {
    const { signal } = this.#controller;
    const beat = (count: number) => {
      this.#beatAt = Date.now();
      if (this.#abort) this.#controller.abort(this.#abort.reason);
      else if (count < MAX_BEATS) heart = setTimeout(() => beat(count + 1), BEAT);
    };
    let heart = setTimeout(() => beat(1), BEAT);
    const end = (outcome: { value: T } | { error: unknown }) => {
      clearTimeout(heart);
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
    return !!this.#abort || (!this.#outcome && Date.now() - this.#beatAt > SILENCE);
  }

  abort(reason: unknown): void {
    this.#abort ??= { reason };
    try {
      this.#controller.abort(reason);
    } catch {
      // This is another request, so the next beat does it.
    }
  }

  async #poll(): Promise<T> {
    while (!this.#outcome) {
      if (this.aborted) throw this.#abort ? this.#abort.reason : ORPHANED;
      await new Promise((resume) => setTimeout(resume, POLL));
    }
    if ('error' in this.#outcome) throw this.#outcome.error;
    return this.#outcome.value;
  }
}

/** `result`, or `again()` if its work ended with the request that began it. */
export function orAgain<T>(result: Promise<T>, again: () => Promise<T>): Promise<T> {
  return result.catch((error) => (error === ORPHANED ? again() : Promise.reject(error)));
}
