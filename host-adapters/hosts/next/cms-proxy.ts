import type { Engine } from '../../../core/index.js';
import { readSecret, withdrawSecret } from '../../shared/companion.js';
import { HostedEngine } from '../../shared/hosted-engine.js';
import type { HostOptions } from '../../shared/options.js';
import { isRead } from '../../shared/request-rules.js';
import { kindOf } from '../../shared/response-rules.js';
import { UPSTREAM_TIMEOUT, Upstream } from '../../shared/upstream.js';
import { pathOf } from '../../shared/visitor.js';
import { fetchPage } from '../fetch/fetch-page.js';
import { discard } from '../fetch/transform.js';
import { fetchUpstream, headersFor } from './fetch-upstream.js';
import { keepQueryOnNext15 } from './keep-query.js';
import { visitorFor } from './visitor.js';

export interface CmsProxyOptions extends HostOptions<[request: Request]> {
  /** The CMS's address. A path in it goes before each request's path. */
  upstream: string | URL;
  /** Milliseconds to wait for the CMS's headers, before answering 504. */
  timeout?: number;
}

/**
 * Makes a handler for `proxy.ts` or `middleware.ts` that streams a CMS's pages through the engine, on the paths of
 * `config.matcher`.
 */
export function cmsProxy(
  engine: Engine,
  options: CmsProxyOptions,
): (request: Request) => Promise<Response | undefined> {
  const upstream = new Upstream('upstream', options?.upstream);
  const hosted = new HostedEngine(engine, options, {
    extraNames: ['upstream', 'timeout'],
    defaultOrigin: upstream.url.origin,
    secret: readSecret(),
  });
  hosted.statusPages.compileAll();
  const { timeout = UPSTREAM_TIMEOUT } = options;
  if (!(typeof timeout === 'number' && timeout > 0 && timeout < 2 ** 31))
    throw new TypeError('timeout must be a number of milliseconds above 0.');
  keepQueryOnNext15();

  return async (request) => {
    const path = pathOf(request.url);
    if (hosted.isAsset(path)) return engine.handle(request);
    // Next must serve these paths itself, even if the matcher includes them.
    if (path.startsWith('/_next/') || hosted.isAction(path)) return undefined;
    const visitor = visitorFor(hosted, request);
    const send = (headers: Headers) => fetchUpstream(engine, upstream, request, { headers, visitor, timeout });
    if (hosted.skips([request])) return send(headersFor(upstream, request, visitor));

    return fetchPage(hosted, request, async (prepared) => {
      const headers = headersFor(upstream, prepared, visitor);
      hosted.authenticate([request], request.method, path, headers);
      const response = await send(headers);
      const isOther = kindOf(response.status, response.headers) === 'other';
      if (!(isOther && isRead(request.method) && withdrawSecret(response.headers, headers))) return response;
      discard(response);
      return send(headers);
    });
  };
}
