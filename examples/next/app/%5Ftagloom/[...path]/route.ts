import { actionRoute } from 'tagloom/next';
import { engine } from '../../../lib/engine';

export const POST = actionRoute(engine);
export const GET = POST;
