import { actionRoute } from 'tagloom/next';
import { engine } from '../../../../trials/engine';

export const GET = actionRoute(engine);
