import type { Engine, RenderOptions } from '../../../core/index.js';

export interface RenderedBody {
  body: ReadableStream<Uint8Array>;
  /** Resolves when the engine has received the first chunk, or the page has ended. */
  started: Promise<void>;
}

/** Pipes a page through the engine. */
export function renderedBody(engine: Engine, source: ReadableStream<Uint8Array>, options: RenderOptions): RenderedBody {
  const { readable, writable } = engine.stream(options);
  const reader = source.getReader();
  const writer = writable.getWriter();
  // The visitor may leave while a read from the source is pending.
  writer.closed.catch((reason) => reader.cancel(reason)).catch(() => {});

  const started = new Promise<void>((start) => {
    const pump = async () => {
      // This empty write waits for the stream to start, after which a write reaches the engine synchronously.
      await writer.write(new Uint8Array(0));
      for (let read = await reader.read(); !read.done; read = await reader.read()) {
        // `start` is called before the write is awaited, because a write resolves only when the reader has room, and
        // there is no reader yet.
        const written = writer.write(read.value);
        if (read.value.length > 0) start();
        await written;
      }
      await writer.close();
    };
    pump()
      .catch((error) => writer.abort(error))
      .then(start, start);
  });
  return { body: readable, started };
}
