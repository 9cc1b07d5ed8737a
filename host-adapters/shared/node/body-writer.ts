import type { ServerResponse } from 'node:http';
import type { OpenPipeline } from '../../../core/internal.js';
import type { BatchedOutput } from './batched-output.js';
import type { DrainListeners } from './drain-listeners.js';
import type { Stage } from './stages.js';

type Callback = (error?: Error) => void;

/** Stands in once the body is sent, since a response outlives its page by several garbage collections. */
const SPENT: OpenPipeline = { write: () => true, end() {}, resume() {}, abort() {} };

/** Takes what an app writes to a response, passes it through a stage, and sends the result. */
export class BodyWriter {
  readonly #res: ServerResponse;
  readonly #output: BatchedOutput;
  readonly #drain: DrainListeners;
  #stage: OpenPipeline;
  /** Those of the writes that were asked to wait. */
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
      // Later, as on any stream: a writer expects no `drain` from within its own `write`.
      drain: () => process.nextTick(() => this.#drained()),
      end: () => this.#finish(),
      error: (error) => {
        if (this.#state !== 'open') return;
        this.#cut(error);
        owner.failed(error);
        // Ending it would pass half a page off as a whole one.
        res.destroy();
      },
    });
    drain.onOutputDrain(() => {
      output.drained();
      this.#stage.resume();
      // `pipe` waits for this if it starts while the socket is full, though no write was told to wait.
      if (this.#wantsMore) this.#drained();
    });
    const leave = () => this.#state === 'open' && this.#cut(new DOMException('The visitor left.', 'AbortError'));
    if (res.destroyed) leave();
    else res.on('close', leave);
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
    this.#callBack();
    if (!this.#isEnded && this.#state === 'open') this.#drain.emit();
  }

  #finish(): void {
    if (this.#state !== 'open') return;
    this.#state = 'sent';
    this.#stage = SPENT;
    this.#output.end();
    this.#callBack();
  }

  #cut(reason: unknown): void {
    this.#state = 'cut';
    this.#output.abandon();
    this.#stage.abort(reason);
    this.#callBack(new Error('The response is over.', { cause: reason }));
  }

  #callBack(error?: Error): void {
    for (const callback of this.#callbacks.splice(0)) process.nextTick(callback, error);
  }
}

function readArguments(args: unknown[]): { bytes: Uint8Array | undefined; callback: Callback | undefined } {
  const [chunk, encoding] = args;
  const callback = args.find((each) => typeof each === 'function') as Callback | undefined;
  if (typeof chunk === 'string') return { bytes: Buffer.from(chunk, encodingOf(encoding)), callback };
  // A writer may fill its buffer anew once it is called back, while the engine still reads it.
  if (chunk instanceof Uint8Array) return { bytes: callback ? Buffer.from(chunk) : chunk, callback };
  if (chunk && chunk !== callback) throw new TypeError('A response takes a string, a Buffer or a Uint8Array.');
  return { bytes: undefined, callback };
}

/** The second argument of `write` and `end` may be the callback. */
export function encodingOf(argument: unknown): BufferEncoding {
  return typeof argument === 'string' ? (argument as BufferEncoding) : 'utf8';
}
