import type { IncomingMessage, ServerResponse } from 'node:http';
import { type EngineOnNode, toWebRequest, visitorFor } from '../../../shared/node/visit.js';
import type { HostOptions } from '../../../shared/options.js';
import { pathOf } from '../../../shared/visitor.js';

type OnNode = [IncomingMessage, ServerResponse];

/**
 * Adapts options whose callbacks take a web `Request` to a Node server. All callbacks for one request receive the same
 * `Request` object.
 */
export function onNode(options: HostOptions<[Request]>, hosted: () => EngineOnNode): HostOptions<OnNode> {
  const requests = new WeakMap<IncomingMessage, Request>();
  function requestOf(...[req, res]: OnNode): Request {
    const request =
      requests.get(req) ?? toWebRequest(req, res, visitorFor(hosted(), req).origin + pathOf(req.url ?? '/'));
    requests.set(req, request);
    return request;
  }
  return Object.fromEntries(
    Object.entries(options).map(([name, value]) => [
      name,
      typeof value === 'function' ? (...args: OnNode) => value.call(options, requestOf(...args)) : value,
    ]),
  );
}
