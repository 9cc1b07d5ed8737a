import { withSmartTags } from 'tagloom/fetch';
import { engineFor } from '../../site.mjs';

const engine = engineFor(process.env.SECURE_HOST);

const render = withSmartTags(engine, (_request, _context, next) => next(), {
  clientAddress: (_request, context) => context.clientAddress,
});
export const onRequest = (context, next) => render(context.request, context, next);
