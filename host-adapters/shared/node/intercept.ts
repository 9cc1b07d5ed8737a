import type { ServerResponse } from 'node:http';
import { BatchedOutput, type Methods } from './batched-output.js';
import { BodyWriter, encodingOf } from './body-writer.js';
import { DrainListeners } from './drain-listeners.js';
import { setHeaders } from './fields.js';
import type { Stage } from './stages.js';

export interface Interceptor {
  /** Called once, when the headers are complete. It may edit them. Undefined leaves the body alone. */
  decide(): Stage | undefined;
  /** The body failed midway, and the connection is cut. */
  failed(error: unknown): void;
}

/** Patches a response so that its body may pass through a stage, however the app writes it. */
export function intercept(res: ServerResponse, interceptor: Interceptor): void {
  const { writeHead, write, end, flush } = res as ServerResponse & Methods;
  const drain = new DrainListeners(res);
  let isDecided = false;
  let wholeBody: unknown[] | undefined;
  let body: BodyWriter | undefined;

  res.writeHead = (status: number, ...rest: unknown[]) => {
    if (isDecided) return Reflect.apply(writeHead, res, [status, ...rest]);
    res.statusCode = status;
    if (typeof rest[0] === 'string') res.statusMessage = rest[0];
    setHeaders(res, typeof rest[0] === 'string' ? rest[1] : (rest[1] ?? rest[0]));
    const stage = interceptor.decide();
    if (!stage && wholeBody) stateLength(res, wholeBody);
    wholeBody = undefined;
    // This throws for a bad status. The app's error page then gets a decision of its own.
    Reflect.apply(writeHead, res, [res.statusCode]);
    isDecided = true;
    if (stage) body = new BodyWriter(res, new BatchedOutput(res, { write, end, flush }), drain, stage, interceptor);
    else drain.release();
    return res;
  };

  res.write = (...args: unknown[]) => {
    if (!isDecided && !res.headersSent) res.writeHead(res.statusCode);
    return body ? body.write(args) : Reflect.apply(write, res, args);
  };

  res.end = (...args: unknown[]) => {
    if (!isDecided && !res.headersSent) {
      wholeBody = args;
      res.writeHead(res.statusCode);
    }
    if (!body) return Reflect.apply(end, res, args);
    body.end(args);
    return res;
  };
}

/** What Node does for a body that is given to `end` alone, unless the head is written first, as it is here. */
function stateLength(res: ServerResponse, args: unknown[]): void {
  if (res.req.method === 'HEAD' || res.statusCode === 204 || res.statusCode === 304) return;
  if (['content-length', 'transfer-encoding', 'trailer'].some((name) => res.hasHeader(name))) return;
  const [chunk, encoding] = args;
  const isBody = typeof chunk === 'string' || chunk instanceof Uint8Array;
  res.setHeader('Content-Length', isBody ? Buffer.byteLength(chunk, encodingOf(encoding)) : 0);
}
