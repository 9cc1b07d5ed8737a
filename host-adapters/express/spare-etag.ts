import type { ServerResponse } from 'node:http';
import type { Exchange } from '../node/exchange.js';
import { isHtml } from '../shared/response-rules.js';

interface ExpressResponse extends ServerResponse {
  send?(...args: unknown[]): unknown;
}

/** `res.send` would hash a whole page, for an ETag that is then dropped as stale. It doesn't if it finds one set. */
export function spareEtag(res: ExpressResponse, exchange: Exchange): void {
  const { send } = res;
  if (!send) return;
  res.send = (...args) => {
    const type = res.getHeader('content-type');
    const isPage = type === undefined ? typeof args[0] === 'string' : isHtml(String(type));
    if (isPage && res.statusCode === 200 && !res.headersSent && !res.hasHeader('etag') && exchange.rendersHtml)
      res.setHeader('etag', '"unused"');
    return send.apply(res, args);
  };
}
