import type { Engine } from '../../core/index.js';
import { runAction } from '../fetch/actions.js';
import type { HostOptions } from '../shared/options.js';
import { Site } from '../shared/site.js';
import { visitorFor } from './visitor.js';

/** The route handler for plugins' actions. Export it from `app/%5Ftagloom/[...path]/route.ts` as GET and POST. */
export function actionRoute(
  engine: Engine,
  options: Pick<HostOptions<[Request]>, 'origin' | 'trustProxy'> = {},
): (request: Request) => Promise<Response> {
  const site = new Site<[Request]>(engine, options);
  return (request) => runAction(site, request, visitorFor(site, request));
}
