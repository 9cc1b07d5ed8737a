import type { RenderOptions } from '../render/settings/render-options.js';
import type { Runtime } from '../render/settings/runtime.js';
import { Pipeline } from './pipeline.js';

export interface ByteStreamPair {
  readonly readable: ReadableStream<Uint8Array>;
  readonly writable: WritableStream<Uint8Array>;
}

const READ_AHEAD_BYTES = 128 * 1024;

/** Not a TransformStream: on Node 20 that never tells its transformer of a cancelled reader. */
export function webStream(runtime: Runtime, options: RenderOptions): ByteStreamPair {
  let output: ReadableStreamDefaultController<Uint8Array>;
  let input: WritableStreamDefaultController;
  let endPull: (() => void) | undefined;
  let waiting: { resolve(): void; reject(reason: unknown): void } | undefined;

  const pipeline = new Pipeline(runtime, options, {
    data(chunk) {
      output.enqueue(chunk);
      if ((output.desiredSize ?? 0) > 0) return true;
      endPull?.();
      return false;
    },
    drain: () => waiting?.resolve(),
    end: () => output.close(),
    error(error) {
      output.error(error);
      // Node's stream breaks if it is errored in the middle of its own abort.
      if (!input.signal?.aborted) input.error(error);
      waiting?.reject(error);
    },
  });

  function hold(): Promise<void> {
    // The sink's `abort` would wait for this write. Node makes the signal when it is first read, which takes time.
    if (!waiting) input.signal?.addEventListener('abort', () => pipeline.abort(input.signal.reason));
    return new Promise((resolve, reject) => {
      waiting = { resolve, reject };
      if (input.signal?.aborted) pipeline.abort(input.signal.reason);
    });
  }

  const readable = new ReadableStream<Uint8Array>(
    {
      start(controller) {
        output = controller;
      },
      // One pull lasts until the queue is full, which spares the promises of a pull for each chunk.
      pull: () =>
        new Promise<void>((resolve) => {
          endPull = resolve;
          pipeline.resume();
        }),
      cancel: (reason) => pipeline.abort(reason ?? new DOMException('The reader left.', 'AbortError')),
    },
    { highWaterMark: READ_AHEAD_BYTES, size: (chunk) => chunk.length },
  );
  const writable = new WritableStream<Uint8Array>({
    start(controller) {
      input = controller;
    },
    write(chunk) {
      if (!ArrayBuffer.isView(chunk)) {
        pipeline.abort(new TypeError('engine.stream() takes bytes. Pipe text through a TextEncoderStream first.'));
      } else if (!pipeline.write(chunk)) return hold();
      return undefined;
    },
    close: () => pipeline.end(),
    abort: (reason) => pipeline.abort(reason),
  });
  if (options.signal?.aborted) pipeline.abort(options.signal.reason);
  return { readable, writable };
}
