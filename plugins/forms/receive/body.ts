import type { Form } from '../definition/form.js';
import { malformed, Refusal } from './refusal.js';

/** Reads a request's body under the form's limits on size and idle time. */
export class LimitedBody {
  readonly #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  readonly #signal: AbortSignal;
  readonly #idleTimer: NodeJS.Timeout;
  #bytesLeft: number;
  #deadline = Number.POSITIVE_INFINITY;
  #deadlineTimer: NodeJS.Timeout | undefined;
  #interrupt: ((refusal: Refusal) => void) | undefined;

  constructor(request: Request, { maxBytes, idleTimeout }: Form) {
    if (request.bodyUsed) throw new Error('The body was read before. Mount Tagloom ahead of any body parser.');
    this.#reader = request.body?.getReader();
    this.#signal = request.signal;
    this.#bytesLeft = maxBytes;
    this.#idleTimer = setTimeout(this.#onTimeout, idleTimeout);
    this.#signal.addEventListener('abort', this.#onAbort);
  }

  // These handlers do nothing unless a read is waiting, so that a slow disk does not count against the visitor.
  readonly #onTimeout = () => this.#interrupt?.(new Refusal(408, 'timeout'));
  readonly #onAbort = () => this.#interrupt?.(malformed());

  /** Returns the next chunk, or undefined at the end of the body. */
  async read(): Promise<Buffer | undefined> {
    if (this.#signal.aborted || Date.now() > this.#deadline) throw malformed();
    this.#idleTimer.refresh();
    const chunk = await new Promise<Uint8Array | undefined>((resolve, reject) => {
      this.#interrupt = reject;
      if (!this.#reader) return resolve(undefined);
      this.#reader.read().then(
        ({ value }) => resolve(value),
        () => reject(malformed()),
      );
    });
    if (!chunk) return undefined;
    this.#bytesLeft -= chunk.length;
    return Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length);
  }

  /**
   * The caller checks this after parsing a chunk, so that a field's own limit, with its better message, comes first.
   */
  get isOverLimit(): boolean {
    return this.#bytesLeft < 0;
  }

  /** Replaces the size limit with a time limit, for a body that is no longer being stored. */
  finishWithin(milliseconds: number): void {
    this.#bytesLeft = Number.POSITIVE_INFINITY;
    this.#deadline = Date.now() + milliseconds;
    this.#deadlineTimer = setTimeout(this.#onTimeout, milliseconds);
  }

  /** Leaves the rest of the body to the host. Cancelling it would close the connection before the response is sent. */
  release(): void {
    clearTimeout(this.#idleTimer);
    clearTimeout(this.#deadlineTimer);
    this.#signal.removeEventListener('abort', this.#onAbort);
    this.#reader?.releaseLock();
  }
}
