import { withSmartTags } from 'tagloom/fetch';
import { engineFor, handler } from './site.mjs';

const engine = engineFor(process.env.SECURE_HOST);

const fetch = withSmartTags(engine, handler, {
  clientAddress: (request, server) => server.requestIP(request)?.address,
});

console.log(Bun.serve({ hostname: '127.0.0.1', port: 0, fetch }).port);
