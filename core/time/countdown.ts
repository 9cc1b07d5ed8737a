/** `setTimeout` fires at once for any longer delay. */
export const MAX_DELAY = 2 ** 31 - 1;

const TIMERS_PER_LIMIT = 10;
/** A timer that fires later than this was kept from running by other code. */
const TOLERATED_LATENESS_MS = 10;

/**
 * A time limit that can be paused and resumed. It runs as a chain of short timers and discounts the time by which each
 * is late, so that code which blocks the process uses up little of other calls' limits.
 */
export class Countdown {
  #limit: number;
  readonly #onExpiry: () => void;
  #used = 0;
  #since = 0;
  #delay = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(milliseconds: number, onExpiry: () => void) {
    this.#limit = milliseconds;
    this.#onExpiry = onExpiry;
  }

  /** Starts or resumes the countdown. `limit` replaces the previous limit, and the time used so far still counts. */
  run(limit = this.#limit): void {
    this.#limit = limit;
    if (this.#timer !== undefined || limit > MAX_DELAY) return;
    this.#since = performance.now();
    this.#delay = Math.max(0, Math.ceil(Math.min(limit - this.#used, limit / TIMERS_PER_LIMIT)));
    this.#timer = setTimeout(() => this.#onTimer(), this.#delay);
  }

  stop(): void {
    if (this.#timer === undefined) return;
    clearTimeout(this.#timer);
    this.#count(0);
  }

  #onTimer(): void {
    this.#count(this.#delay);
    if (this.#used >= this.#limit) this.#onExpiry();
    else this.run();
  }

  #count(atLeast: number): void {
    const elapsed = Math.max(atLeast, performance.now() - this.#since);
    this.#used += Math.min(elapsed, this.#delay + TOLERATED_LATENESS_MS);
    this.#timer = undefined;
  }
}
