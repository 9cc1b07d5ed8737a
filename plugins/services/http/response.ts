import { untilAborted } from '../waiting.js';

interface Reading {
  maxBytes: number;
  signal: AbortSignal;
  /** Ends the exchange well. */
  finish(): void;
  /** Ends the exchange, and gives the error for its caller. */
  fail(error: unknown): unknown;
}

function limitedBody(body: ReadableStream<Uint8Array>, declared: number, reading: Reading) {
  const { maxBytes, signal, finish, fail } = reading;
  const reader = body.getReader();
  let size = 0;
  const check = (bytes: number) => {
    if (bytes > maxBytes) throw new Error(`the response is over ${maxBytes} bytes, the maxBytes option of Http`);
  };
  return new ReadableStream<Uint8Array>({
    async pull(controller) {
      try {
        check(declared);
        const { done, value } = await untilAborted(reader.read(), signal);
        if (done) {
          finish();
          return controller.close();
        }
        size += value.length;
        check(size);
        controller.enqueue(value);
      } catch (error) {
        controller.error(fail(error));
        reader.cancel().catch(() => {});
      }
    },
    cancel(reason) {
      finish();
      return reader.cancel(reason).catch(() => {});
    },
  });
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
