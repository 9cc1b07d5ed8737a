import { Worker } from 'node:worker_threads';
import type { RenderOptions } from '../../../../../core/index.js';
import { Activity } from './activity.js';
import { STALL_SECONDS, WATCHDOG_PIPE } from './messages.js';
import type { WatchdogData } from './watchdog-thread.js';

export type CallListener = Required<Pick<RenderOptions, 'onEnter' | 'onCall'>>;

const HEARTBEAT_MILLISECONDS = 500;
const UNKNOWN_TAG = 'a tag';

/** Lets a second thread see which page and tag the main thread is stuck in, and report them to the primary process. */
export class Watchdog {
  readonly #heartbeats = new Int32Array(new SharedArrayBuffer(4));
  readonly #activity = new Activity();
  /** Each tag's number in the shared memory. */
  readonly #numbers = new Map([[UNKNOWN_TAG, 1]]);
  #isResetQueued = false;

  /** Returns the listener for one page's calls. `path` must be safe to log. */
  listenerFor(path: string): CallListener {
    const activity = this.#activity;
    const numbers = this.#numbers;
    /** The tags of the page's calls that have not ended, oldest first. */
    const open: number[] = [];
    const numberOf = (label: string) => numbers.get(label) ?? 1;
    let slot = 0;
    return {
      onEnter: (label) => {
        if (open.push(numberOf(label)) === 1) slot = activity.claim(path);
        activity.setTag(slot, numberOf(label));
        activity.setRunning(slot);
        this.#queueReset();
      },
      onCall({ tag }) {
        open.splice(open.lastIndexOf(numberOf(tag)), 1);
        activity.setTag(slot, open.at(-1) ?? 0);
      },
    };
  }

  /** `labels` are the names of the engine's tags and methods. */
  async start(labels: readonly string[]): Promise<void> {
    for (const label of labels) this.#numbers.set(label, this.#numbers.size + 1);
    setInterval(() => this.#heartbeats[0]++, HEARTBEAT_MILLISECONDS).unref();
    const workerData: WatchdogData = {
      heartbeats: this.#heartbeats,
      activity: this.#activity.memory,
      names: [...this.#numbers.keys()],
      // The thread reports early, so that the primary has the report by the time it kills the worker.
      seconds: STALL_SECONDS - 3,
      pipe: WATCHDOG_PIPE,
    };
    const { url } = await import('./watchdog-thread.js');
    // If the thread fails, the primary still kills a stuck worker, but can't say where it was stuck.
    new Worker(new URL(url), { workerData, execArgv: [] }).on('error', () => {}).unref();
  }

  /** Clears the running slot in a microtask, since any page's code may run once promise callbacks begin. */
  #queueReset(): void {
    if (this.#isResetQueued) return;
    this.#isResetQueued = true;
    queueMicrotask(() => {
      this.#isResetQueued = false;
      this.#activity.setRunning(0);
    });
  }
}
