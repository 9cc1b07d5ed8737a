import { MIB } from '../../limits.js';
import type { Waiter } from '../../time/page-clock.js';
import type { Flow, Page } from '../flow.js';

const MAX_BYTES = 2 * MIB;
const MAX_MILLISECONDS = 250;

/**
 * A hold before a page's first byte. It delays the host's headers until every tag has reported how long its output
 * stays fresh.
 */
export class FreshnessHold {
  readonly #page: Page;
  readonly #onRelease: (isComplete: boolean) => void;
  readonly #waiter: Waiter;
  #release: (() => void) | undefined;
  #cancelTimer: (() => void) | undefined;
  #isLate = false;

  constructor(page: Page, flow: Flow, waiter: Waiter, onRelease: (isComplete: boolean) => void) {
    this.#page = page;
    this.#onRelease = onRelease;
    this.#waiter = waiter;
    this.#release = flow.holdAll();
  }

  /**
   * Call this whenever the page makes progress. `isComplete` means that every tag has run. Returns whether this call
   * released the hold.
   */
  update(isComplete: boolean): boolean {
    const { ledger, clock } = this.#page;
    if (!this.#release) return false;
    if (isComplete || this.#isLate || ledger.held > MAX_BYTES) {
      this.release(isComplete);
      return true;
    }
    this.#cancelTimer ??= clock.after(MAX_MILLISECONDS, () => {
      this.#isLate = true;
      this.#waiter.pump();
    });
    return false;
  }

  release(isComplete: boolean): void {
    if (!this.#release) return;
    this.#cancelTimer?.();
    this.#release();
    this.#release = undefined;
    this.#onRelease(isComplete);
  }
}
