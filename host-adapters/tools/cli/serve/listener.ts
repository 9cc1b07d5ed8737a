import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { chooseCoding, ENCODERS } from '../../../shared/node/codings.js';
import { intercept } from '../../../shared/node/intercept.js';
import { routeRequest } from '../../../shared/node/route-request.js';
import { chain, type Stage, through } from '../../../shared/node/stages.js';
import type { EngineOnNode } from '../../../shared/node/visit.js';
import { reportFailure } from '../../../shared/report.js';
import { sendError } from './send-error.js';

/** Writes the unrendered response to a request. `path` is the request's path and query. */
export type Backend = (req: IncomingMessage, res: ServerResponse, path: string) => Promise<void>;

/** Routes actions, and renders and compresses the pages that `backend` sends. */
export function siteListener(hosted: EngineOnNode, backend: Backend): RequestListener {
  return async (req, res) => {
    const fail = (error: unknown) => {
      reportFailure(hosted.engine, req.url, 'The request failed', error, hosted.listenerFor([req, res]));
      sendError(req, res, 500);
    };
    try {
      const pageResponse = routeRequest(hosted, req, res, fail);
      if (!pageResponse) return;
      intercept(res, {
        decide: () => compressed(pageResponse.decide(), res),
        failed: (error) => pageResponse.failed(error),
      });
      await backend(req, res, pageResponse.path);
    } catch (error) {
      fail(error);
    }
  };
}

function compressed(page: Stage | undefined, res: ServerResponse): Stage | undefined {
  if (!page || /\bno-transform\b/i.test(String(res.getHeader('cache-control')))) return page;
  if (!/accept-encoding|\*/i.test(String(res.getHeader('vary')))) res.appendHeader('vary', 'Accept-Encoding');
  const coding = chooseCoding(res.req.headers['accept-encoding']);
  if (!coding) return page;
  res.setHeader('content-encoding', coding);
  return chain(page, through(ENCODERS[coding]));
}
