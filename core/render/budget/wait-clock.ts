import { MAX_DELAY } from '../tasks/timed-task.js';

/** Adds up the time for which a document can do nothing but wait for its calls. */
export class WaitClock {
  readonly #onTimeUp: () => void;
  #allowed = 0;
  #used = 0;
  #since = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(onTimeUp: () => void) {
    this.#onTimeUp = onTimeUp;
  }

  /** Runs, or goes on running, until `allowed` milliseconds are used in all. */
  run(allowed: number): void {
    if (this.#timer !== undefined && allowed === this.#allowed) return;
    this.stop();
    this.#allowed = allowed;
    if (allowed > MAX_DELAY) return;
    this.#since = performance.now();
    this.#timer = setTimeout(this.#onTimeUp, Math.max(0, Math.ceil(allowed - this.#used)));
  }

  stop(): void {
    if (this.#timer === undefined) return;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#used += performance.now() - this.#since;
  }
}
