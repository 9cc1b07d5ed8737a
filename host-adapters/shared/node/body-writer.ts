import type { ServerResponse } from 'node:http';
import type { OpenPipeline } from '../../../core/internal.js';
import type { BatchedOutput } from './batched-output.js';
import type { DrainListeners } from './drain-listeners.js';
import type { Stage } from './stages.js';

type Callback = (error?: Error) => void;

/**
 * Replaces the stage once the body is sent. That frees the page, which the response would otherwise retain for several
 * garbage collections.
 */
const FINISHED_STAGE: OpenPipeline = { write: () => true, end() {}, resume() {}, abort() {} };

/** Takes what an app writes to a response, passes it through a stage, and sends the result. */
export class BodyWriter {
  readonly #res: ServerResponse;
  readonly #output: BatchedOutput;
  readonly #drain: DrainListeners;
  #stage: OpenPipeline;
  /** The callbacks of the writes that returned false. */
  #callbacks: Callback[] = [];
  #wantsMore = true;
  #isEnded = false;
  #state: 'open' | 'sent' | 'cut' = 'open';

  constructor(
    res: ServerResponse,
    output: BatchedOutput,
    drain: DrainListeners,
    stage: Stage,
    owner: { failed(error: unknown): void },
  ) {
    this.#res = res;
    this.#output = output;
    this.#drain = drain;
    this.#stage = stage({
      data: (chunk) => this.#state === 'open' && output.write(chunk),
      // The event is deferred, as on any stream, because a writer expects no `drain` from within its own `write`.
      drain: () => process.nextTick(() => this.#drained()),
      end: () => this.#finish(),
      error: (error) => {
        if (this.#state !== 'open') return;
        this.#abort(error);
        owner.failed(error);
        // Ending the response normally would make a truncated page look complete.
        res.destroy();
      },
    });
    drain.onOutputDrain(() => {
      output.drained();
      this.#stage.resume();
      // If `pipe` starts while the socket is full, it waits for `drain` even though no write has returned false.
      if (this.#wantsMore) this.#drained();
    });
    const onClose = () => this.#state === 'open' && this.#abort(new DOMException('The visitor left.', 'AbortError'));
    if (res.destroyed) onClose();
    else res.on('close', onClose);
  }

  get isOpen(): boolean {
    return this.#state === 'open';
  }

  /** Takes the arguments of `res.write`. */
  write(args: unknown[]): boolean {
    const { bytes, callback } = readArguments(args);
    if (!bytes) throw new TypeError('res.write takes a string, a Buffer or a Uint8Array.');
    if (this.#isEnded || this.#state === 'cut') {
      if (callback) process.nextTick(callback, new Error('The response is over.'));
      return false;
    }
    this.#wantsMore = this.#stage.write(bytes);
    if (callback && this.#wantsMore) process.nextTick(callback);
    else if (callback) this.#callbacks.push(callback);
    return this.#wantsMore;
  }

  /** Takes the arguments of `res.end`. */
  end(args: unknown[]): void {
    const { bytes, callback } = readArguments(args);
    if (callback && this.#res.writableFinished) process.nextTick(callback);
    else if (callback) this.#res.once('finish', callback);
    if (this.#isEnded) return;
    this.#isEnded = true;
    if (this.#state === 'open') this.#stage.end(bytes);
  }

  #drained(): void {
    this.#wantsMore = true;
    this.#flushCallbacks();
    if (!this.#isEnded && this.#state === 'open') this.#drain.emit();
  }

  #finish(): void {
    if (this.#state !== 'open') return;
    this.#state = 'sent';
    this.#stage = FINISHED_STAGE;
    this.#output.end();
    this.#flushCallbacks();
  }

  #abort(reason: unknown): void {
    this.#state = 'cut';
    this.#output.abandon();
    this.#stage.abort(reason);
    this.#flushCallbacks(new Error('The response is over.', { cause: reason }));
  }

  #flushCallbacks(error?: Error): void {
    for (const callback of this.#callbacks.splice(0)) process.nextTick(callback, error);
  }
}

function readArguments(args: unknown[]): { bytes: Uint8Array | undefined; callback: Callback | undefined } {
  const [chunk, encoding] = args;
  const callback = args.find((each) => typeof each === 'function') as Callback | undefined;
  if (typeof chunk === 'string') return { bytes: Buffer.from(chunk, encodingOf(encoding)), callback };
  // The chunk is copied, because a writer may reuse its buffer after the callback, while the engine still reads it.
  if (chunk instanceof Uint8Array) return { bytes: callback ? Buffer.from(chunk) : chunk, callback };
  if (chunk && chunk !== callback) throw new TypeError('A response takes a string, a Buffer or a Uint8Array.');
  return { bytes: undefined, callback };
}

/** The second argument of `write` and `end` may be the callback. */
export function encodingOf(argument: unknown): BufferEncoding {
  return typeof argument === 'string' ? (argument as BufferEncoding) : 'utf8';
}
