import type { IncomingMessage, ServerResponse } from 'node:http';
import { CONDITIONS, dropConditions, isRead, prepareRequest } from '../request-rules.js';
import { isAttachment, isHtml } from '../response-rules.js';
import { pathOf } from '../visitor.js';
import { runAction } from './actions.js';
import { fieldsOf, responseFields } from './fields.js';
import { onSetHeader } from './on-set-header.js';
import { markRendered, PageResponse } from './page-response.js';
import type { EngineOnNode, ExpressRequest } from './visit.js';

/**
 * Serves a request for an action or an asset, and returns undefined. Any other request is prepared for the app, and the
 * result is the `PageResponse` that will handle the app's response.
 */
export function routeRequest(
  hosted: EngineOnNode,
  req: ExpressRequest,
  res: ServerResponse,
  fail: (error: unknown) => void,
): PageResponse | undefined {
  const path = pathOf(req.originalUrl ?? req.url ?? '/');
  if (hosted.isAction(path)) {
    markRendered(res);
    runAction(hosted, req, res, path).catch(fail);
    return undefined;
  }
  prepareRequest(req.method, fieldsOf(req.headers));
  if (isRead(req.method)) dropConditionsForPages(req, res);
  return new PageResponse(hosted, req, res, path);
}

/**
 * `Accept` doesn't always show that a page is wanted. But `res.send` and `express.static` set the type before they read
 * the conditional headers, so those headers can be dropped as soon as the response turns out to be a page.
 */
function dropConditionsForPages(req: IncomingMessage, res: ServerResponse): void {
  const request = fieldsOf(req.headers);
  const hasRange = Boolean(request.get('range'));
  if (!CONDITIONS.some((name) => request.get(name))) return;
  const response = responseFields(res);
  const dropIfPage = () => {
    if (!isHtml(response.get('content-type')) || isAttachment(response)) return;
    dropConditions(request);
    // `express.static` has already read Range, but ignores it if If-Range names another version.
    if (hasRange) request.set('if-range', '"none"');
  };
  dropIfPage();
  onSetHeader(res, dropIfPage);
}
