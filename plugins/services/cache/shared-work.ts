import { untilAborted } from '../waiting.js';

/** Runs work whose result other requests may wait for. */
export class SharedWork<T> {
  readonly result: Promise<T>;
  readonly #controller = new AbortController();

  constructor(run: (signal: AbortSignal) => Promise<T>) {
    const { signal } = this.#controller;
    this.result = untilAborted(run(signal), signal);
  }

  get aborted(): boolean {
    return this.#controller.signal.aborted;
  }

  abort(reason: unknown): void {
    this.#controller.abort(reason);
  }
}

/**
 * Returns `result`. Only the edge version calls `again`, since only there can work end with the request that began it.
 */
export function retryIfOrphaned<T>(result: Promise<T>, _again: () => Promise<T>): Promise<T> {
  return result;
}
