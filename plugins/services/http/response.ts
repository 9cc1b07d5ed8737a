import { untilAborted } from '../waiting.js';

export interface Reading {
  maxBytes: number;
  signal: AbortSignal;
  /** Waits until a large body, of at most these bytes, may be read. */
  reserve?(bytes: number): Promise<void>;
  /** Ends the exchange well. */
  finish(): void;
  /** Ends the exchange, and gives the error for its caller. */
  fail(error: unknown): unknown;
}

/** A body of up to these bytes never waits for others. */
const SMALL = 256 * 1024;
/** So that a short body which no one reads, such as that of a 404, ends its request. */
const READ_AHEAD = { highWaterMark: 64 * 1024, size: (chunk: Uint8Array) => chunk.length };

function limitedBody(body: ReadableStream<Uint8Array>, declared: number, reading: Reading) {
  const { maxBytes, signal } = reading;
  const reader = body.getReader();
  let size = 0;
  const check = (bytes: number) => {
    if (bytes > maxBytes) throw new Error(`the response is over ${maxBytes} bytes, the maxBytes option of Http`);
  };
  return new ReadableStream<Uint8Array>(
    {
      async pull(controller) {
        try {
          check(declared);
          if (size > SMALL) await reading.reserve?.(declared >= size ? declared : maxBytes);
          const { done, value } = await untilAborted(reader.read(), signal);
          if (done) {
            reading.finish();
            return controller.close();
          }
          size += value.length;
          check(size);
          controller.enqueue(value);
        } catch (error) {
          controller.error(reading.fail(error));
          reader.cancel().catch(() => {});
        }
      },
      cancel(reason) {
        reading.finish();
        return reader.cancel(reason).catch(() => {});
      },
    },
    READ_AHEAD,
  );
}

/** The runtime's own `Response`, which undici's is not, with a body that fails once it passes `maxBytes`. */
export function limitedResponse(source: Response, reading: Reading): Response {
  const { status, body } = source;
  if (status > 599) throw new Error(`the server answered ${status}, which is not an HTTP status`);
  const headers = new Headers([...source.headers]);
  if (body && /gzip|deflate|br|zstd/i.test(headers.get('content-encoding') ?? '')) {
    headers.delete('content-encoding');
    headers.delete('content-length');
  }
  // Through a proxy, undici gives no status text.
  const init = { status, headers, statusText: source.statusText?.replace(/[^ -~]/g, '') };
  if (body && ![204, 205, 304].includes(status)) {
    return new Response(limitedBody(body, Number(headers.get('content-length')), reading), init);
  }
  reading.finish();
  return new Response(null, init);
}
