import { whenReady } from '../../html/values.js';
import { renderWith } from '../../render/body.js';
import { Missing } from '../lookup.js';
import { Names } from '../names.js';
import { bindingName, evaluate, expressionAttr, intrinsicTag } from './intrinsic.js';

export const letTag = intrinsicTag(
  { expression: 'be', wraps: true },
  {
    description: 'Gives a value a name inside its body.',
    example: `<let name="who" be="user.name | default: 'reader'">Hello {{ who }}</let>`,
    body: 'required',
    slots: true,
    attrs: {
      name: { type: 'string', required: true, literal: true, description: 'The new name.' },
      be: expressionAttr('The expression that it stands for.'),
    },
  },
  (call, { attrs }) =>
    whenReady(evaluate(call), (value) => {
      const names = new Names({ [bindingName(attrs.name)]: value instanceof Missing ? undefined : value }, call.names);
      return call.node.body ? renderWith(call.node.body, call, names) : '';
    }),
);
