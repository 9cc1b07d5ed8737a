import { withSmartTags } from 'tagloom/fetch';
import { engineFor, handler } from './site.mjs';

const engine = engineFor();

export default {
  fetch: withSmartTags(engine, handler, {
    clientAddress: (request) => request.headers.get('cf-connecting-ip'),
  }),
};
