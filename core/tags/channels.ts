import { Markup } from '../markup/markup.js';
import { intrinsicTag, renderBody } from './intrinsic.js';

const attrs = { to: { type: 'string', required: true, description: 'The name that both tags share.' } } as const;

// Each leaves a directive for the flow and returns, so a subscription holds no call open.
export const publishTag = intrinsicTag(
  { wraps: false },
  {
    description: 'Moves its body to the subscriptions of the same name.',
    example: '<subscribe to="note"/> … <publish to="note">Moved up</publish>',
    body: 'required',
    display: 'block',
    attrs,
  },
  (call, tag) => new Markup().addDirective({ kind: 'publish', key: tag.attrs.to }, renderBody(call)),
);

export const subscribeTag = intrinsicTag(
  { wraps: true },
  {
    description: 'Shows all that the page publishes under a name, or else its own body.',
    example: '<subscribe to="note">Nothing was published</subscribe>',
    attrs,
  },
  (call, tag) =>
    new Markup().addDirective({ kind: 'subscribe', key: tag.attrs.to, ledger: call.document.ledger }, renderBody(call)),
);
