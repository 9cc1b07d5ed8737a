import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { fieldsOf } from '../../../../shared/node/fields.js';
import { lingerAfter } from '../../../../shared/node/linger.js';
import { type EngineOnNode, visitorFor } from '../../../../shared/node/visit.js';
import { reportFailure } from '../../../../shared/report.js';
import { dropConditions, prepareRetry } from '../../../../shared/request-rules.js';
import { kindOf } from '../../../../shared/response-rules.js';
import { hopByHop, type Upstream } from '../../../../shared/upstream.js';
import type { Visitor } from '../../../../shared/visitor.js';
import type { Backend } from '../listener.js';
import { observationOf } from '../observing/observer.js';
import { sendError } from '../send-error.js';
import { mayBe304ForPage } from './revalidation.js';
import { isRetryable, upstreamClient } from './upstream-client.js';
import { isHandshake, tunnel } from './websockets.js';

export interface ProxyOptions {
  upstream: Upstream;
  /** How long the upstream connection may be inactive, in milliseconds. */
  timeout: number;
  /** Whether to send the visitor's Host header in place of the upstream's own. */
  preserveHost: boolean;
  /** Whether to forward 103 Early Hints. */
  earlyHints: boolean;
}

/** Forwards each request to the upstream, and relays its response. */
export function proxyBackend(hosted: EngineOnNode, options: ProxyOptions): Backend {
  const { upstream, timeout, preserveHost, earlyHints } = options;
  const send = upstreamClient(upstream.url, timeout, earlyHints);

  function requestHeaders(req: IncomingMessage, visitor: Visitor): OutgoingHttpHeaders {
    const headers: OutgoingHttpHeaders = { ...req.headers };
    upstream.forward(fieldsOf(headers), Object.keys(headers), visitor);
    if (preserveHost) headers.host = headers['x-forwarded-host'] as string;
    // Node chunks a body of unknown length automatically only for some methods.
    if (req.headers['transfer-encoding']) headers['transfer-encoding'] = 'chunked';
    return headers;
  }

  /**
   * Returns the upstream's response. The request is repeated if the first response would expose a page's source, or is
   * a 304 for a page, whose tags may render differently although its source is unchanged.
   */
  async function fetchResponse(req: IncomingMessage, res: ServerResponse, path: string, headers: OutgoingHttpHeaders) {
    const request = { method: req.method, path: upstream.pathFor(path), headers };
    let response = await send(res, request);
    if (!isRetryable(req) || response.statusCode === 101) return response;
    if (mayBe304ForPage(req, response) && !hosted.skips([req, res])) {
      dropConditions(fieldsOf(headers));
      const probe = (await send(res, { ...request, method: 'HEAD' })).resume();
      const status = probe.statusCode as number;
      if (status === 200 && kindOf(status, fieldsOf(probe.headers)) === 'other') return response;
      response.resume();
      response = await send(res, request);
    }
    if (!prepareRetry(response.statusCode as number, fieldsOf(response.headers), fieldsOf(headers))) return response;
    response.destroy();
    return send(res, request);
  }

  return async (req, res, path) => {
    const visitor = visitorFor(hosted, req);
    const headers = requestHeaders(req, visitor);
    if (isHandshake(req)) Object.assign(headers, { connection: 'Upgrade', upgrade: 'websocket' });
    else hosted.authenticate([req, res], req.method, path, fieldsOf(headers));
    const sentAt = performance.now();
    try {
      const response = await fetchResponse(req, res, path, headers);
      observationOf(req)?.onUpstream(performance.now() - sentAt);
      if (response.statusCode === 101) return tunnel(res, response);
      copyHeaders(response, res);
      const { location } = response.headers;
      if (location) res.setHeader('Location', upstream.locationFor(location, path, visitor));
      lingerAfter(req, res);
      res.writeHead(response.statusCode as number, response.statusMessage as string);
      if (/^text\/event-stream/i.test(response.headers['content-type'] ?? '')) res.flushHeaders();
      await relay(response, res);
    } catch (error) {
      if (res.destroyed || res.writableEnded) return;
      reportFailure(hosted.engine, path, 'The upstream failed', error, hosted.listenerFor([req, res]));
      sendError(req, res, (error as NodeJS.ErrnoException).code === 'ETIMEDOUT' ? 504 : 502);
    }
  };
}

/** Does the work of `pipe` and `finished` with far fewer listeners. */
function relay(response: IncomingMessage, res: ServerResponse): Promise<void> {
  return new Promise((resolve, reject) => {
    const closed = () => (response.readableEnded ? resolve() : reject(response.errored ?? new Error('aborted')));
    if (response.destroyed) return closed();
    res.on('drain', () => response.resume());
    response.on('data', (chunk) => res.write(chunk) || response.pause());
    response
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
