import { once } from 'node:events';
import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import zlib from 'node:zlib';

/** Sends just the headers it is given, which `fetch` won't do, and gives the response unread. `path` goes as it is. */
export async function open(origin, path = '/', { body, ...options } = {}) {
  const { hostname, port } = new URL(origin);
  const outgoing = request({ hostname, port, path, agent: false, ...options });
  const [response] = await once(outgoing.end(body), 'response');
  return response;
}

const DECODERS = { gzip: zlib.createGunzip, deflate: zlib.createInflate, br: zlib.createBrotliDecompress };

/** A response's body, decompressed as it arrives. */
export function decoded(response) {
  const decoder = DECODERS[response.headers['content-encoding']];
  return decoder ? response.pipe(decoder()) : response;
}

/** The whole response. `bytes` are as they were sent. */
export async function ask(origin, path, options) {
  const response = await open(origin, path, options);
  const bytes = await buffer(response);
  return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
}

/** Reads a stream as text. `until(part)` gives all that has come once it holds `part`; `rest()`, the whole. */
export function reading(stream) {
  const chunks = stream[Symbol.asyncIterator]();
  let text = '';
  async function readWhile(isShort) {
    while (isShort()) {
      const { done, value } = await chunks.next();
      if (done) break;
      text += Buffer.from(value);
    }
    return text;
  }
  return { until: (part) => readWhile(() => !text.includes(part)), rest: () => readWhile(() => true) };
}

/** A promise with its `resolve`, for a test that decides when something ends. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => {
    open = resolve;
  });
  return { opened, open };
}
