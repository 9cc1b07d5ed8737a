import { dropConditions, isRead, prepareRequest } from '../../shared/request-rules.js';
import { kindOf } from '../../shared/response-rules.js';
import { discard, type EngineOnFetch, transform } from './transform.js';

/** Calls a handler with a request that is edited so that a page comes back whole, and transforms the response. */
export async function fetchPage(
  hosted: EngineOnFetch,
  request: Request,
  handler: (request: Request) => Response | Promise<Response>,
): Promise<Response> {
  const prepared = edited(request, (headers) => prepareRequest(request.method, headers));
  let response = await handler(prepared);
  if (isRead(request.method) && kindOf(response.status, response.headers) === 'partial') {
    discard(response);
    response = await handler(edited(prepared, dropConditions));
  }
  return transform(hosted, response, prepared);
}

/**
 * Edits a request's headers, in place if the runtime allows, since a copy loses what a host has added, such as Next's
 * `nextUrl`.
 */
function edited(request: Request, edit: (headers: Headers) => void): Request {
  try {
    edit(request.headers);
    return request;
  } catch {
    const headers = new Headers(request.headers);
    edit(headers);
    return new Request(request, { headers });
  }
}
