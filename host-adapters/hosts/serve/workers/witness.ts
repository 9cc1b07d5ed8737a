import { Worker } from 'node:worker_threads';
import { STALL_SECONDS, WITNESS_PIPE } from './messages.js';
import type { Briefing } from './witness-thread.js';

/** Lets a second thread see where this one is stuck, and tell the primary. */
export class Witness {
  readonly #beats = new Int32Array(new SharedArrayBuffer(4));
  /** The place of the running tag in `Briefing.tags`, from 1. */
  readonly #running = new Int32Array(new SharedArrayBuffer(4));
  readonly #places = new Map<string, number>();
  #willForget = false;

  /** A call starts. It counts as running until it ends, or until what is waiting for a promise gets its turn. */
  readonly onEnter = (label: string): void => {
    this.#running[0] = this.#places.get(label) ?? this.#places.get(label.split(':', 1)[0]) ?? 0;
    if (!this.#willForget) void Promise.resolve().then(this.#forget);
    this.#willForget = true;
  };

  readonly onCall = (): void => {
    this.#running[0] = 0;
  };

  readonly #forget = (): void => {
    this.#willForget = false;
    this.#running[0] = 0;
  };

  /** `tags` has each tag's name, with the file that holds it alone, if any. */
  async start(tags: Briefing['tags']): Promise<void> {
    for (const [at, { name }] of tags.entries()) this.#places.set(name, at + 1);
    setInterval(() => this.#beats[0]++, 500).unref();
    const [beats, running] = [this.#beats, this.#running];
    // Early enough for its word to be there when the primary gives up.
    const workerData: Briefing = { beats, running, tags, seconds: STALL_SECONDS - 3, pipe: WITNESS_PIPE };
    const { url } = await import('./witness-thread.js');
    // Without the thread, a stall is still ended, but not explained.
    new Worker(new URL(url), { workerData, execArgv: [] }).on('error', () => {}).unref();
  }
}
