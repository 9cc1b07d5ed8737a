import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { finished } from 'node:stream/promises';
import { fieldsOf } from '../../shared/node/fields.js';
import { lingerAfter } from '../../shared/node/linger.js';
import { type EngineOnNode, visitorFor } from '../../shared/node/visit.js';
import { reportFailure } from '../../shared/report.js';
import { dropShortcuts } from '../../shared/request-rules.js';
import { kindOf } from '../../shared/response-rules.js';
import { hopByHop, type Upstream } from '../../shared/upstream.js';
import type { Visitor } from '../../shared/visitor.js';
import type { Source } from './listener.js';
import { sendError } from './send-error.js';
import { mayRepeat, upstreamClient } from './upstream-client.js';

export interface ProxyOptions {
  upstream: Upstream;
  /** Milliseconds for which the connection to the upstream may be silent. */
  timeout: number;
  /** Send the visitor's Host in place of the upstream's own. */
  preserveHost: boolean;
}

/** Passes each request to the upstream, and its answer back. */
export function proxySource(hosted: EngineOnNode, { upstream, timeout, preserveHost }: ProxyOptions): Source {
  const ask = upstreamClient(upstream.url, timeout);

  function requestHeaders(req: IncomingMessage, visitor: Visitor): OutgoingHttpHeaders {
    const headers: OutgoingHttpHeaders = { ...req.headers };
    upstream.forward(fieldsOf(headers), Object.keys(headers), visitor);
    if (preserveHost) headers.host = headers['x-forwarded-host'] as string;
    // Node frames a body of unknown length by itself only for some methods.
    if (req.headers['transfer-encoding']) headers['transfer-encoding'] = 'chunked';
    return headers;
  }

  return async (req, res, path) => {
    const visitor = visitorFor(hosted, req);
    const headers = requestHeaders(req, visitor);
    try {
      let answer = await ask(req, res, upstream.pathFor(path), headers);
      if (mayRepeat(req) && kindOf(answer.statusCode as number, fieldsOf(answer.headers)) === 'piece') {
        answer.destroy();
        dropShortcuts(fieldsOf(headers));
        answer = await ask(req, res, upstream.pathFor(path), headers);
      }
      copyHeaders(answer, res);
      const { location } = answer.headers;
      if (location) res.setHeader('Location', upstream.locationFor(location, path, visitor));
      lingerAfter(req, res);
      res.writeHead(answer.statusCode as number, answer.statusMessage as string);
      if (/^text\/event-stream/i.test(answer.headers['content-type'] ?? '')) res.flushHeaders();
      answer.pipe(res);
      await finished(answer);
    } catch (error) {
      if (res.destroyed || res.writableEnded) return;
      reportFailure(hosted.engine, path, 'The upstream failed', error);
      sendError(req, res, (error as NodeJS.ErrnoException).code === 'ETIMEDOUT' ? 504 : 502);
    }
  };
}

function copyHeaders({ headers, rawHeaders }: IncomingMessage, res: ServerResponse): void {
  const isHopByHop = hopByHop(fieldsOf(headers));
  for (let at = 0; at < rawHeaders.length; at += 2) {
    if (!isHopByHop(rawHeaders[at])) res.appendHeader(rawHeaders[at], rawHeaders[at + 1]);
  }
}
