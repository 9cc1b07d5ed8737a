import { arrivalOf } from '../fetch/actions.js';
import type { FetchSite } from '../fetch/transform.js';
import { listOf } from '../shared/fields.js';
import type { Visitor } from '../shared/visitor.js';

/** Next shows no socket. It writes the peer's address to X-Forwarded-For, if the request has no such header. */
export function visitorFor(site: FetchSite, request: Request): Visitor {
  return site.visitor(arrivalOf(request, listOf(request.headers.get('x-forwarded-for')).at(-1)));
}
