import type { RenderOptions } from '../render/settings/render-options.js';
import type { Runtime } from '../render/settings/runtime.js';
import { Pipeline } from './pipeline.js';

export interface ByteStreamPair {
  readonly readable: ReadableStream<Uint8Array>;
  readonly writable: WritableStream<Uint8Array>;
}

const READ_AHEAD_BYTES = 128 * 1024;

/**
 * Wraps a pipeline in web streams. A TransformStream won't do, because on Node 20 its transformer is never told that
 * the reader has cancelled.
 */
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

  function waitForDrain(): Promise<void> {
    // The sink's `abort` runs only after the pending write settles, so the signal is watched instead. The listener is
    // added late, because Node creates the signal on first access, which is slow.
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
      // A pull stays pending until the queue is full, which avoids creating promises for every chunk.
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
      } else if (!pipeline.write(chunk)) return waitForDrain();
      return undefined;
    },
    close: () => pipeline.end(),
    abort: (reason) => pipeline.abort(reason),
  });
  if (options.signal?.aborted) pipeline.abort(options.signal.reason);
  return { readable, writable };
}
