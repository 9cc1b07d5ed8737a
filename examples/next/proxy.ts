import { cmsProxy } from 'tagloom/next';
import { CMS_URL } from './lib/cms';
import { engine } from './lib/engine';

export default cmsProxy(engine, { upstream: CMS_URL });

export const config = { matcher: '/blog/:path*' };
