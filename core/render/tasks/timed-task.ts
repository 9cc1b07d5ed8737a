import { Failure } from '../../source/diagnostics.js';
import { Task } from './task.js';

/** `setTimeout` fires at once for anything longer. */
export const MAX_DELAY = 2 ** 31 - 1;

export function timedOut(milliseconds: number): Failure {
  return new Failure('timeout', `took longer than ${milliseconds} ms. Make it quicker, or raise its timeout.`);
}

/** A task with a deadline. Its clock stands still while tasks beneath it run, since those have their own. */
export class TimedTask extends Task {
  private clock: { limit: number; used: number; startedAt: number; timer?: ReturnType<typeof setTimeout> } | undefined =
    undefined;

  async waitAtMost(milliseconds: number, work: Promise<void>): Promise<void> {
    if (milliseconds <= MAX_DELAY) this.clock = { limit: milliseconds, used: 0, startedAt: 0 };
    this.childrenChanged();
    try {
      await this.wait(work);
    } finally {
      clearTimeout(this.clock?.timer);
      this.clock = undefined;
    }
  }

  protected override childrenChanged(): void {
    const clock = this.clock;
    if (!clock || this.hasChildren === (clock.timer === undefined)) return;
    if (this.hasChildren) {
      clearTimeout(clock.timer);
      clock.timer = undefined;
      clock.used += performance.now() - clock.startedAt;
      return;
    }
    clock.startedAt = performance.now();
    clock.timer = setTimeout(() => this.abort(timedOut(clock.limit)), Math.max(0, Math.ceil(clock.limit - clock.used)));
  }
}
