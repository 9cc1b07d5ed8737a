import type { IncomingMessage, ServerResponse } from 'node:http';
import { isRead, prepareRequest, SHORTCUTS } from '../request-rules.js';
import { isAttachment, isHtml } from '../response-rules.js';
import { pathOf } from '../visitor.js';
import { runAction } from './actions.js';
import { fieldsOf, responseFields } from './fields.js';
import { markRendered, PageResponse } from './page-response.js';
import type { EngineOnNode, ExpressRequest } from './visit.js';

/** Answers a request for an action, and gives undefined. Any other it prepares for the app, whose page is to come. */
export function admit(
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
  if (isRead(req.method)) hideShortcutsFromPages(req, res);
  return new PageResponse(hosted, req, res, path);
}

/**
 * `Accept` doesn't always tell that a page is wanted. But `res.send` and `express.static` set the type before they
 * read these headers, so each can vanish just when the answer turns out to be a page.
 */
function hideShortcutsFromPages({ headers }: IncomingMessage, res: ServerResponse): void {
  const hasRange = headers.range !== undefined;
  for (const name of SHORTCUTS) {
    let value = headers[name];
    // `express.static` reads Range itself too early, but then ignores it if If-Range names another version.
    const forPage = name === 'if-range' && hasRange ? '"none"' : undefined;
    if (value === undefined && forPage === undefined) continue;
    const answer = responseFields(res);
    Object.defineProperty(headers, name, {
      configurable: true,
      get: () => (isHtml(answer.get('content-type')) && !isAttachment(answer) ? forPage : value),
      set(given) {
        value = given;
      },
    });
  }
}
