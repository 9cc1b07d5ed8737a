import type { Engine } from '../../../core/index.js';
import { HostedEngine } from '../../shared/hosted-engine.js';
import type { HostOptions } from '../../shared/options.js';
import { runAction } from '../fetch/actions.js';
import { isControlFlow, throwAsNextKnowsIt } from './control-flow.js';
import { visitorFor } from './visitor.js';

/** The route handler for plugins' actions and assets. Export it from `app/%5Ftagloom/[...path]/route.ts` as GET and POST. */
export function actionRoute(
  engine: Engine,
  options: Pick<HostOptions<[Request]>, 'origin' | 'trustProxy'> = {},
): (request: Request) => Promise<Response> {
  const hosted = new HostedEngine<[Request]>(engine, options);
  return (request) => runAction(hosted, request, visitorFor(hosted, request), isControlFlow).catch(throwAsNextKnowsIt);
}
