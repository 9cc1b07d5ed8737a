import type { IncomingMessage, ServerResponse } from 'node:http';
import { responseFields } from '../../../shared/node/fields.js';
import { lingerAfter } from '../../../shared/node/linger.js';
import { setRefusalHeaders } from '../../../shared/response-rules.js';
import { plainStatusPage, statusTextOf } from '../../../shared/status-pages.js';

/**
 * Sends an error as an HTML page, so that `statusPages` can replace it. If the response has already begun, the
 * connection is closed instead.
 */
export function sendError(req: IncomingMessage, res: ServerResponse, status: number, headers = {}): void {
  if (res.headersSent) {
    res.destroy();
    return;
  }
  for (const name of res.getHeaderNames()) res.removeHeader(name);
  setRefusalHeaders(responseFields(res));
  lingerAfter(req, res);
  res.writeHead(status, statusTextOf(status), headers).end(plainStatusPage(status));
}
