import { untilAborted } from '../waiting.js';
import { SharedWork } from './shared-work.js';

/** One running load, shared by all who want its result. It is aborted when the last of them leaves. */
export class Flight<T> extends SharedWork<T> {
  readonly startedAt = Date.now();
  #waiting = 0;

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
}
