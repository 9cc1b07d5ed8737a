import type { Engine } from '../../../core/index.js';
import { HostedEngine } from '../../shared/hosted-engine.js';
import type { HostOptions } from '../../shared/options.js';
import { UPSTREAM_TIMEOUT, Upstream } from '../../shared/upstream.js';
import { pathOf } from '../../shared/visitor.js';
import { fetchPage } from '../fetch/fetch-page.js';
import { fetchUpstream } from './fetch-upstream.js';
import { visitorFor } from './visitor.js';

export interface CmsProxyOptions extends HostOptions<[request: Request]> {
  /** The CMS's address. A path in it goes before each request's path. */
  upstream: string | URL;
  /** Milliseconds to wait for the CMS's headers, before answering 504. */
  timeout?: number;
}

/** For `proxy.ts` or `middleware.ts`: streams a CMS's pages through the engine, on the paths of `config.matcher`. */
export function cmsProxy(
  engine: Engine,
  options: CmsProxyOptions,
): (request: Request) => Promise<Response | undefined> {
  const upstream = new Upstream('upstream', options?.upstream);
  const hosted = new HostedEngine(engine, options, {
    extraNames: ['upstream', 'timeout'],
    defaultOrigin: upstream.url.origin,
  });
  hosted.statusPages.compileAll();
  const { timeout = UPSTREAM_TIMEOUT } = options;
  if (!(typeof timeout === 'number' && timeout > 0 && timeout < 2 ** 31))
    throw new TypeError('timeout must be a number of milliseconds above 0.');

  return async (request) => {
    const path = pathOf(request.url);
    // These are Next's to answer, however wide the matcher.
    if (path.startsWith('/_next/') || hosted.isAction(path)) return undefined;
    const ask = (prepared: Request) => fetchUpstream(engine, upstream, prepared, visitorFor(hosted, request), timeout);
    return hosted.skips([request]) ? ask(request) : fetchPage(hosted, request, ask);
  };
}
