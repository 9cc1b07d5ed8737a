import { withSmartTags } from 'tagloom/fetch';
import { engineFor, handler } from './site.mjs';

const engine = engineFor(process.env.SECURE_HOST);

const fetch = withSmartTags(engine, handler, {
  clientAddress: (_request, info) => info.remoteAddr.hostname,
});

Deno.serve({ hostname: '127.0.0.1', port: 0, onListen: ({ port }) => console.log(port) }, fetch);
