import { Failure } from '../source/diagnostics.js';
import type { Countdown } from './countdown.js';
import type { PageClock } from './page-clock.js';
import { Task } from './task.js';

export function timedOut(milliseconds: number): Failure {
  return new Failure('timeout', `took longer than ${milliseconds} ms. Make it quicker, or raise its timeout.`);
}

/** A task with a deadline. The deadline is paused while child tasks run, since those have their own. */
export class TimedTask extends Task {
  private deadline: Countdown | undefined = undefined;

  async waitAtMost(clock: PageClock, milliseconds: number, work: Promise<void>): Promise<void> {
    this.deadline = clock.countdown(milliseconds, () => this.abort(timedOut(milliseconds)));
    this.childrenChanged();
    try {
      await this.wait(work);
    } finally {
      this.deadline.stop();
      this.deadline = undefined;
    }
  }

  protected override childrenChanged(): void {
    if (this.hasChildren) this.deadline?.stop();
    else this.deadline?.run();
  }
}
