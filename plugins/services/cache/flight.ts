import { untilAborted } from '../waiting.js';
import { SharedWork } from './shared-work.js';

/**
 * A flight is one running load, shared by all callers who want its result. It is aborted when the last caller leaves.
 */
export class Flight<T> extends SharedWork<T> {
  readonly startedAt = Date.now();
  #waiting = 0;

  /** Waits for the result. A caller without a signal waits until the load ends. */
  join(signal?: AbortSignal): Promise<T> {
    this.#waiting++;
    if (!signal) return this.result;
    const onAbort = () => {
      if (--this.#waiting === 0) this.abort(signal.reason);
    };
    signal.addEventListener('abort', onAbort, { once: true });
    return untilAborted(this.result, signal).finally(() => signal.removeEventListener('abort', onAbort));
  }
}
