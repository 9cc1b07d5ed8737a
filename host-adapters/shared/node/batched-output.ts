import type { ServerResponse } from 'node:http';
import type { HeldHead } from './held-head.js';

/** A response's methods as they were before the patch. `flush` comes from `compression`. */
export interface Methods {
  write: ServerResponse['write'];
  end: ServerResponse['end'];
  flush?(): void;
}

const MAX_HELD_BYTES = 256 * 1024;

/**
 * Writes output to the real response, in one batch for each turn of the event loop. A page whose tags are cached
 * therefore leaves in one system call and with a Content-Length. Each batch is flushed, so the start of any other page
 * doesn't wait for a compressor's buffer to fill.
 */
export class BatchedOutput {
  readonly #res: ServerResponse;
  readonly #methods: Methods;
  readonly #head: HeldHead;
  #held: Uint8Array[] = [];
  #heldBytes = 0;
  #turnEnd: NodeJS.Immediate | undefined;
  #wantsMore = true;

  constructor(res: ServerResponse, methods: Methods, head: HeldHead) {
    this.#res = res;
    this.#methods = methods;
    this.#head = head;
  }

  /** Returns false if the writer should wait for the response's `drain` event. */
  write(chunk: Uint8Array): boolean {
    this.#held.push(chunk);
    this.#heldBytes += chunk.length;
    if (this.#heldBytes >= MAX_HELD_BYTES) this.#release();
    this.#turnEnd ??= setImmediate(() => {
      this.#turnEnd = undefined;
      this.#release();
      this.#methods.flush?.call(this.#res);
    });
    return this.#wantsMore;
  }

  drained(): void {
    this.#wantsMore = true;
  }

  end(): void {
    this.#head.release(this.#heldBytes);
    this.#release();
    this.abandon();
    Reflect.apply(this.#methods.end, this.#res, []);
  }

  abandon(): void {
    clearImmediate(this.#turnEnd);
    this.#held = [];
  }

  #release(): void {
    this.#head.release();
    const chunks = this.#held;
    this.#held = [];
    this.#heldBytes = 0;
    for (const chunk of chunks) this.#wantsMore = Reflect.apply(this.#methods.write, this.#res, [chunk]) !== false;
  }
}
