import type { Engine } from '../../../core/index.js';
import { HostedEngine } from '../../shared/hosted-engine.js';
import { expectType, type HostOptions } from '../../shared/options.js';
import { pathOf } from '../../shared/visitor.js';
import { arrivalOf, runAction } from './actions.js';
import { fetchPage } from './fetch-page.js';
import { transform } from './transform.js';

/** `Rest` is what the host passes to a handler after the request. */
export interface SmartTagsOptions<Rest extends unknown[] = []> extends HostOptions<[request: Request]> {
  /** Returns the address of the connection's peer, for actions. Hono on Node doesn't need this option. */
  clientAddress?(request: Request, ...rest: Rest): string | null | undefined;
}

/** Wraps a fetch handler. It renders the tags in each HTML response, and routes actions. */
export function withSmartTags<In extends Request, Rest extends unknown[]>(
  engine: Engine,
  handler: (request: In, ...rest: Rest) => Response | Promise<Response>,
  options: SmartTagsOptions<Rest> = {},
): (request: In, ...rest: Rest) => Promise<Response> {
  const hosted = new HostedEngine(engine, options, { extraNames: ['clientAddress'] });
  hosted.statusPages.compileAll();
  expectType(handler ?? null, ['function'], 'withSmartTags takes a handler, such as app.fetch, after the engine.');
  expectType(options.clientAddress, ['function'], 'clientAddress must be a function of the request.');

  return async (request, ...rest) => {
    if (hosted.isAction(pathOf(request.url))) {
      const address = options.clientAddress ? options.clientAddress(request, ...rest) : honoAddress(rest[0]);
      return runAction(hosted, request, hosted.visitor(arrivalOf(request, address ?? undefined)));
    }
    if (hosted.skips([request])) return handler(request, ...rest);
    return fetchPage(hosted, request, (prepared) => handler(prepared as In, ...rest));
  };
}

/** Renders the tags in one response, if it is HTML. Any other response is returned as the same object. */
export async function transformResponse(
  engine: Engine,
  response: Response,
  { request, ...options }: HostOptions<[request: Request]> & { request?: Request } = {},
): Promise<Response> {
  const hosted = new HostedEngine(engine, options, { extraNames: ['request'] });
  const functionOption = Object.entries(options).find(([, value]) => typeof value === 'function');
  if (functionOption && !request)
    throw new TypeError(`${functionOption[0]} is a function of the request. Pass { request } too.`);
  return request && hosted.skips([request]) ? response : transform(hosted, response, request);
}

interface HonoBindings {
  incoming?: { socket?: { remoteAddress?: string } };
}

function honoAddress(bindings: unknown): string | undefined {
  return (bindings as HonoBindings | undefined)?.incoming?.socket?.remoteAddress;
}
