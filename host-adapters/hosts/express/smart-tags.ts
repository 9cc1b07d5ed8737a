import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Engine } from '../../../core/index.js';
import { HostedEngine } from '../../shared/hosted-engine.js';
import { intercept } from '../../shared/node/intercept.js';
import { routeRequest } from '../../shared/node/route-request.js';
import type { EngineOnNode } from '../../shared/node/visit.js';
import type { HostOptions } from '../../shared/options.js';
import { runDataFirst } from './data-first.js';
import { delayErrors } from './delay-errors.js';
import { shareWithViews } from './view-engine.js';

/**
 * Options that are functions get `(req, res)` when the page's headers are written, so they see what later middleware
 * has set.
 */
export type SmartTagsOptions<Req = IncomingMessage, Res = ServerResponse> = HostOptions<[req: Req, res: Res]>;

/** Middleware for Express 4 and 5 and `node:http`. It renders the tags in each HTML response, and routes actions. */
export function smartTags<Req extends IncomingMessage = IncomingMessage, Res extends ServerResponse = ServerResponse>(
  engine: Engine,
  options: SmartTagsOptions<Req, Res> = {},
): (req: Req, res: Res, next: (error?: unknown) => void) => void {
  const hosted: EngineOnNode = new HostedEngine(engine, options as SmartTagsOptions);
  hosted.statusPages.compileAll();
  return function smartTags(req, res, next) {
    const pageResponse = routeRequest(hosted, req, res, next);
    if (!pageResponse) return;
    if ('locals' in res) preferDictionary(res);
    intercept(res, pageResponse, delayErrors);
    if (typeof options.data === 'function') runDataFirst(res, pageResponse);
    shareWithViews(res, pageResponse);
    next();
  };
}

/**
 * Express gives each response a new prototype, so V8 builds a new hidden class for every method that is then wrapped.
 * Deleting a property and setting it again makes V8 use a dictionary instead. The response reads the same afterwards.
 */
function preferDictionary(res: ServerResponse): void {
  const { sendDate } = res;
  Reflect.deleteProperty(res, 'sendDate');
  res.sendDate = sendDate;
}
