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
  let waiting: { resolve(): void; reject(reason: unknown): void } | undefined;

  const pipeline = new Pipeline(runtime, options, {
    data(chunk) {
      output.enqueue(chunk);
      return (output.desiredSize ?? 0) > 0;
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

  const readable = new ReadableStream<Uint8Array>(
    {
      start(controller) {
        output = controller;
      },
      pull: () => pipeline.resume(),
      cancel: (reason) => pipeline.abort(reason ?? new DOMException('The reader left.', 'AbortError')),
    },
    { highWaterMark: READ_AHEAD_BYTES, size: (chunk) => chunk.length },
  );
  const writable = new WritableStream<Uint8Array>({
    start(controller) {
      input = controller;
      // `abort` below would wait for a write that backpressure holds.
      controller.signal?.addEventListener('abort', () => pipeline.abort(controller.signal.reason));
    },
    write(chunk) {
      if (!ArrayBuffer.isView(chunk)) {
        pipeline.abort(new TypeError('engine.stream() takes bytes. Pipe text through a TextEncoderStream first.'));
      } else if (!pipeline.write(chunk)) {
        return new Promise((resolve, reject) => {
          waiting = { resolve, reject };
        });
      }
      return undefined;
    },
    close: () => pipeline.end(),
    abort: (reason) => pipeline.abort(reason),
  });
  if (options.signal?.aborted) pipeline.abort(options.signal.reason);
  return { readable, writable };
}
