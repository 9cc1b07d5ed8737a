import { finished, type Readable } from 'node:stream';

/**
 * Wraps a Node stream as a web stream that reads only on demand. `Readable.toWeb` would read far ahead on Node 20, and
 * always destroys its source when cancelled.
 */
export function toWebStream(source: Readable, cancel: () => void): ReadableStream<Uint8Array> {
  let stop: () => void;
  return new ReadableStream<Uint8Array>(
    {
      start(controller) {
        const onData = (chunk: Uint8Array) => {
          source.pause();
          controller.enqueue(chunk);
        };
        const unwatch = finished(source, { writable: false }, (error) => {
          source.off('data', onData);
          if (error) controller.error(error);
          else controller.close();
        });
        source.pause().on('data', onData);
        stop = () => {
          unwatch();
          source.off('data', onData);
        };
      },
      pull: () => void source.resume(),
      cancel() {
        stop();
        cancel();
      },
    },
    { highWaterMark: 0 },
  );
}
