import { listOf } from '../../shared/fields.js';
import type { Visitor } from '../../shared/visitor.js';
import { arrivalOf } from '../fetch/actions.js';
import type { EngineOnFetch } from '../fetch/transform.js';

/** Next exposes no socket. It writes the peer's address to X-Forwarded-For, if the request has no such header. */
export function visitorFor(hosted: EngineOnFetch, request: Request): Visitor {
  return hosted.visitor(arrivalOf(request, listOf(request.headers.get('x-forwarded-for')).at(-1)));
}
