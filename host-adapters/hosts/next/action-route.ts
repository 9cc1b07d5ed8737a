import type { Engine } from '../../../core/index.js';
import { HostedEngine } from '../../shared/hosted-engine.js';
import type { HostOptions } from '../../shared/options.js';
import { pathOf } from '../../shared/visitor.js';
import { runAction } from '../fetch/actions.js';
import { isControlFlow, throwUnwrapped } from './control-flow.js';
import { visitorFor } from './visitor.js';

/** The route handler for actions and assets. Export it from `app/%5Ftagloom/[...path]/route.ts` as GET and POST. */
export function actionRoute(
  engine: Engine,
  options: Pick<HostOptions<[Request]>, 'origin' | 'trustProxy'> = {},
): (request: Request) => Promise<Response> {
  const hosted = new HostedEngine<[Request]>(engine, options);
  // Next's build inlines this value. Next removes the base path from a route handler's URL, but a page's links need it.
  const basePath = process.env.__NEXT_ROUTER_BASEPATH ?? '';
  return (request) => {
    const given = pathOf(request.url);
    const path = hosted.isAction(basePath + given) ? basePath + given : given;
    const options = { path, isControlFlow: isControlFlow };
    return runAction(hosted, request, visitorFor(hosted, request), options).catch(throwUnwrapped);
  };
}
