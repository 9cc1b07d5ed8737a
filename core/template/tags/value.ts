import { toPiece, whenReady } from '../../html/values.js';
import { Missing } from '../lookup.js';
import { shown } from '../slot.js';
import { evaluate, expressionAttr, intrinsicTag } from './intrinsic.js';

export const valueTag = intrinsicTag(
  { expression: 'of' },
  {
    description: 'Prints data in a page.',
    example: `<value of="user.name | default: 'reader' | upper">`,
    body: 'none',
    attrs: { of: expressionAttr('The expression to print.') },
  },
  (call) =>
    whenReady(evaluate(call), (value) => {
      if (value instanceof Missing) value.fail("Pass it in the data, or add | default: '…'.");
      return toPiece(shown(value, call), call);
    }),
);
