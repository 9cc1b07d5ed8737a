import type { Form } from '../definition/form.js';
import { malformed, Refusal } from './refusal.js';

/** A request's body, under the form's limits on size and idle time. */
export class LimitedBody {
  readonly #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  readonly #signal: AbortSignal;
  readonly #idle: NodeJS.Timeout;
  #bytesLeft: number;
  #deadline = Number.POSITIVE_INFINITY;
  #last: NodeJS.Timeout | undefined;
  #interrupt: ((refusal: Refusal) => void) | undefined;

  constructor(request: Request, { maxBytes, idleTimeout }: Form) {
    if (request.bodyUsed) throw new Error('The body was read before. Mount Tagloom ahead of any body parser.');
    this.#reader = request.body?.getReader();
    this.#signal = request.signal;
    this.#bytesLeft = maxBytes;
    this.#idle = setTimeout(this.#onTimeout, idleTimeout);
    this.#signal.addEventListener('abort', this.#onAbort);
  }

  // Both do nothing unless a read is waiting: time spent on a slow disk is not the visitor's.
  readonly #onTimeout = () => this.#interrupt?.(new Refusal(408, 'timeout'));
  readonly #onAbort = () => this.#interrupt?.(malformed());

  /** The next chunk, or undefined at the end. */
  async read(): Promise<Buffer | undefined> {
    if (this.#signal.aborted || Date.now() > this.#deadline) throw malformed();
    this.#idle.refresh();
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

  /** Asked once a chunk is parsed, so that a field's own limit, which has the better message, is met first. */
  get isOverLimit(): boolean {
    return this.#bytesLeft < 0;
  }

  /** Puts a limit on time in place of the one on size, for a body that is no longer stored. */
  finishWithin(milliseconds: number): void {
    this.#bytesLeft = Number.POSITIVE_INFINITY;
    this.#deadline = Date.now() + milliseconds;
    this.#last = setTimeout(this.#onTimeout, milliseconds);
  }

  /** Leaves the rest to the host. To cancel it would close the connection before the answer is sent. */
  release(): void {
    clearTimeout(this.#idle);
    clearTimeout(this.#last);
    this.#signal.removeEventListener('abort', this.#onAbort);
    this.#reader?.releaseLock();
  }
}
