import { untilAborted } from '../waiting.js';

/** One running load, shared by all who want its result. It is aborted when the last of them leaves. */
export class Flight<T> {
  readonly startedAt = Date.now();
  readonly result: Promise<T>;
  readonly #controller = new AbortController();
  #waiting = 0;

  constructor(run: (signal: AbortSignal) => Promise<T>) {
    const { signal } = this.#controller;
    this.result = untilAborted(run(signal), signal);
  }

  get aborted(): boolean {
    return this.#controller.signal.aborted;
  }

  /** Without a signal, the caller stays to the end. */
  join(signal?: AbortSignal): Promise<T> {
    this.#waiting++;
    if (!signal) return this.result;
    const leave = () => {
      if (--this.#waiting === 0) this.abort(signal.reason);
    };
    signal.addEventListener('abort', leave, { once: true });
    return untilAborted(this.result, signal).finally(() => signal.removeEventListener('abort', leave));
  }

  abort(reason: unknown): void {
    this.#controller.abort(reason);
  }
}
