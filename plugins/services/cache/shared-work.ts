import { untilAborted } from '../waiting.js';

/** Work whose result other requests may wait for. */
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

/** `result`, or `again()` if its work ended with the request that began it. That happens on edge runtimes alone. */
export function orAgain<T>(result: Promise<T>, _again: () => Promise<T>): Promise<T> {
  return result;
}
