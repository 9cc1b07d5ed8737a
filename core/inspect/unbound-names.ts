import { callableOf } from '../registry/callable.js';
import { Slot } from '../render/template/slot.js';
import type { TemplateSpan } from '../render/template/template-span.js';
import type { Token } from '../scan/tokens/token.js';
import { bodiesOf, skipsBody, walk } from '../scan/tokens/walk.js';

/** Returns an error for each slot in a page's body that needs a name which no enclosing tag binds. */
export function unboundNames(owner: Token, body: TemplateSpan): unknown[] {
  const errors: unknown[] = [];
  const bound = new Map<object, ReadonlySet<string> | undefined>([[body, namesInside(owner, new Set())]]);
  const check = (slots: readonly unknown[], span: object) => {
    const names = bound.get(span);
    for (const slot of names ? slots : []) if (names && slot instanceof Slot) errors.push(slot.missingNameError(names));
  };
  walk<TemplateSpan>(body, {
    text: (span, index) => check(span.runs[index].slots, span),
    node(node, span, index) {
      check(span.tagSlots[index]?.values.flat() ?? [], span);
      const outer = bound.get(span);
      const bodies = outer && !skipsBody(node) ? (bodiesOf(node) as TemplateSpan[]) : [];
      for (const each of bodies) bound.set(each, each === node.body && outer ? namesInside(node, outer) : outer);
      return bodies;
    },
  });
  return errors.filter(Boolean);
}

/** Returns the names that are bound in a tag's body, or undefined if a plugin chooses them or there are too many. */
function namesInside(node: Token, outer: ReadonlySet<string>): ReadonlySet<string> | undefined {
  const callable = callableOf(node);
  const binds = callable?.parts.intrinsic.binds;
  if (binds) return outer.size < MAX_NAMES ? new Set([...outer, ...binds(node)]) : undefined;
  return !callable || callable.isTemplateTag ? outer : undefined;
}

const MAX_NAMES = 100;
