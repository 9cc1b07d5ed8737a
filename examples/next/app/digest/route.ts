import { withSmartTags } from 'tagloom/fetch';
import { field } from '../../lib/cms';
import { engine } from '../../lib/engine';

const headers = { 'content-type': 'text/html; charset=utf-8' };

export const GET = withSmartTags(engine, async () => new Response(await field('about'), { headers }));
