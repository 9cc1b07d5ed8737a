import type { EventEmitter } from 'node:events';
import type { ServerResponse } from 'node:http';
import { patch } from './patch.js';

type Listener = Parameters<EventEmitter['on']>[1];

/**
 * Takes over a response's `drain` listeners, since the code that writes a page must wait for the engine, not for the
 * socket. Emitting `drain` on the response would not work, because `compression` moves those listeners to a stream of
 * its own.
 */
export class DrainListeners {
  readonly #res: ServerResponse;
  readonly #on: ServerResponse['on'];
  #listeners: Listener[] | undefined = [];

  constructor(res: ServerResponse) {
    const { on, removeListener } = res;
    this.#res = res;
    this.#on = on;
    patch(res, 'on', (event: string | symbol, listener: Listener) => {
      if (event !== 'drain' || !this.#listeners) return on.call(res, event, listener);
      this.#listeners.push(listener);
      return res;
    });
    patch(res, 'off', (event: string | symbol, listener: Listener) => {
      if (event !== 'drain' || !this.#listeners) return removeListener.call(res, event, listener);
      // `once` wraps its listener.
      const at = this.#listeners.findLastIndex(
        (each) => each === listener || Reflect.get(each, 'listener') === listener,
      );
      if (at >= 0) this.#listeners.splice(at, 1);
      return res;
    });
    res.addListener = res.on;
    res.removeListener = res.off;
  }

  /** Adds a `drain` listener to the underlying response. */
  onOutputDrain(listener: Listener): void {
    this.#on.call(this.#res, 'drain', listener);
  }

  /** Moves the listeners back to the response, for a body that is not transformed. */
  release(): void {
    const listeners = this.#listeners ?? [];
    this.#listeners = undefined;
    for (const listener of listeners) this.onOutputDrain(listener);
  }

  emit(): void {
    for (const listener of [...(this.#listeners ?? [])]) listener.call(this.#res);
  }
}
