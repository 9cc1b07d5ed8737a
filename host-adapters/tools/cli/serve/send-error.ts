import type { IncomingMessage, ServerResponse } from 'node:http';
import { responseFields } from '../../../shared/node/fields.js';
import { lingerAfter } from '../../../shared/node/linger.js';
import { describeRefusal } from '../../../shared/response-rules.js';
import { plainStatusPage, statusTextOf } from '../../../shared/status-pages.js';

/** Answers with a page, so that `statusPages` may replace it. If the answer has begun, it cuts the connection. */
export function sendError(req: IncomingMessage, res: ServerResponse, status: number, headers = {}): void {
  if (res.headersSent) {
    res.destroy();
    return;
  }
  for (const name of res.getHeaderNames()) res.removeHeader(name);
  describeRefusal(responseFields(res));
  lingerAfter(req, res);
  res.writeHead(status, statusTextOf(status), headers).end(plainStatusPage(status));
}
