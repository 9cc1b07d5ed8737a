import type { ServerResponse } from 'node:http';
import type { PageResponse } from '../../shared/node/page-response.js';
import { patch } from '../../shared/node/patch.js';
import { isHtml } from '../../shared/response-rules.js';

interface ExpressResponse extends ServerResponse {
  send?(...args: unknown[]): unknown;
}

/** `res.send` would hash a whole page, for an ETag that is then dropped as stale. It doesn't if it finds one set. */
export function spareEtag(res: ExpressResponse, pageResponse: PageResponse): void {
  const { send } = res;
  if (!send) return;
  patch(res, 'send', (...args) => {
    const type = res.getHeader('content-type');
    const isPage = type === undefined ? typeof args[0] === 'string' : isHtml(String(type));
    if (isPage && res.statusCode === 200 && !res.headersSent && !res.hasHeader('etag') && pageResponse.rendersHtml)
      res.setHeader('etag', '"unused"');
    return send.apply(res, args);
  });
}
