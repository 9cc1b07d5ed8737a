import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { fieldsOf } from '../../../../shared/node/fields.js';
import { lingerAfter } from '../../../../shared/node/linger.js';
import { type EngineOnNode, visitorFor } from '../../../../shared/node/visit.js';
import { reportFailure } from '../../../../shared/report.js';
import { dropConditions, editForSecondTry } from '../../../../shared/request-rules.js';
import { kindOf } from '../../../../shared/response-rules.js';
import { hopByHop, type Upstream } from '../../../../shared/upstream.js';
import type { Visitor } from '../../../../shared/visitor.js';
import type { Backend } from '../listener.js';
import { observationOf } from '../observing/observer.js';
import { sendError } from '../send-error.js';
import { mayBePages304 } from './revalidation.js';
import { mayRepeat, upstreamClient } from './upstream-client.js';
import { isHandshake, tunnel } from './websockets.js';

export interface ProxyOptions {
  upstream: Upstream;
  /** Milliseconds for which the connection to the upstream may be silent. */
  timeout: number;
  /** Send the visitor's Host in place of the upstream's own. */
  preserveHost: boolean;
  /** Pass 103 Early Hints on. */
  earlyHints: boolean;
}

/** Passes each request to the upstream, and its answer back. */
export function proxyBackend(hosted: EngineOnNode, options: ProxyOptions): Backend {
  const { upstream, timeout, preserveHost, earlyHints } = options;
  const ask = upstreamClient(upstream.url, timeout, earlyHints);

  function requestHeaders(req: IncomingMessage, visitor: Visitor): OutgoingHttpHeaders {
    const headers: OutgoingHttpHeaders = { ...req.headers };
    upstream.forward(fieldsOf(headers), Object.keys(headers), visitor);
    if (preserveHost) headers.host = headers['x-forwarded-host'] as string;
    // Node frames a body of unknown length by itself only for some methods.
    if (req.headers['transfer-encoding']) headers['transfer-encoding'] = 'chunked';
    return headers;
  }

  /** Asks again where the first answer would show a page's source, or vouch for a page whose tags may have changed. */
  async function answerTo(req: IncomingMessage, res: ServerResponse, path: string, headers: OutgoingHttpHeaders) {
    const question = { method: req.method, path: upstream.pathFor(path), headers };
    let answer = await ask(res, question);
    if (!mayRepeat(req) || answer.statusCode === 101) return answer;
    if (mayBePages304(req, answer) && !hosted.skips([req, res])) {
      dropConditions(fieldsOf(headers));
      const probe = (await ask(res, { ...question, method: 'HEAD' })).resume();
      const status = probe.statusCode as number;
      if (status === 200 && kindOf(status, fieldsOf(probe.headers)) === 'other') return answer;
      answer.resume();
      answer = await ask(res, question);
    }
    if (!editForSecondTry(answer.statusCode as number, fieldsOf(answer.headers), fieldsOf(headers))) return answer;
    answer.destroy();
    return ask(res, question);
  }

  return async (req, res, path) => {
    const visitor = visitorFor(hosted, req);
    const headers = requestHeaders(req, visitor);
    if (isHandshake(req)) Object.assign(headers, { connection: 'Upgrade', upgrade: 'websocket' });
    else hosted.authenticate([req, res], req.method, path, fieldsOf(headers));
    const askedAt = performance.now();
    try {
      const answer = await answerTo(req, res, path, headers);
      observationOf(req)?.onUpstream(performance.now() - askedAt);
      if (answer.statusCode === 101) return tunnel(res, answer);
      copyHeaders(answer, res);
      const { location } = answer.headers;
      if (location) res.setHeader('Location', upstream.locationFor(location, path, visitor));
      lingerAfter(req, res);
      res.writeHead(answer.statusCode as number, answer.statusMessage as string);
      if (/^text\/event-stream/i.test(answer.headers['content-type'] ?? '')) res.flushHeaders();
      await relay(answer, res);
    } catch (error) {
      if (res.destroyed || res.writableEnded) return;
      reportFailure(hosted.engine, path, 'The upstream failed', error, hosted.listenerFor([req, res]));
      sendError(req, res, (error as NodeJS.ErrnoException).code === 'ETIMEDOUT' ? 504 : 502);
    }
  };
}

/** What `pipe` and `finished` do, with a fraction of their listeners. */
function relay(answer: IncomingMessage, res: ServerResponse): Promise<void> {
  return new Promise((resolve, reject) => {
    const closed = () => (answer.readableEnded ? resolve() : reject(answer.errored ?? new Error('aborted')));
    if (answer.destroyed) return closed();
    res.on('drain', () => answer.resume());
    answer.on('data', (chunk) => res.write(chunk) || answer.pause());
    answer
      .on('end', () => res.end())
      .on('error', reject)
      .on('close', closed);
  });
}

function copyHeaders({ headers, rawHeaders }: IncomingMessage, res: ServerResponse): void {
  const isHopByHop = hopByHop(fieldsOf(headers));
  for (let at = 0; at < rawHeaders.length; at += 2) {
    if (!isHopByHop(rawHeaders[at])) res.appendHeader(rawHeaders[at], rawHeaders[at + 1]);
  }
}
