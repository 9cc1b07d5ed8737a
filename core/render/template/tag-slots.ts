import { lengthOf, stepsFor } from '../../expression/work.js';
import { plainText } from '../../markup/plain-text.js';
import { checkLength, isPlaceable, mapValues, settle, whenAllReady, whenReady } from '../../markup/values.js';
import { type Callable, callableOf } from '../../registry/callable.js';
import type { Written } from '../../registry/schema.js';
import type { Grammar } from '../../scan/reading/grammar.js';
import type { Token } from '../../scan/tokens/token.js';
import { syntaxError, withPosition } from '../../source/template-error.js';
import type { Scope } from '../scope.js';
import { findSlots } from './find-slots.js';
import { Slot, type SlotRules } from './slot.js';

type Chunks = (string | Slot)[];

/** The attributes and arguments of a smart tag in a template, cut at their slots. */
export interface TagSlots {
  readonly names: readonly string[];
  /** The values of the attributes, followed by those of the arguments. */
  readonly values: readonly Chunks[];
}

export interface FilledTag {
  readonly attrs: Written;
  readonly args: readonly string[];
}

export function compileTagSlots(node: Token, grammar: Grammar, rules: SlotRules): TagSlots | undefined {
  const names = Object.keys(node.attrs);
  const values = [...Object.values(node.attrs), ...node.args].map((text, index) => {
    const matches = findSlots(text, grammar);
    // Markers and literal attributes take no slots, so that data is never interpreted as source code.
    if (matches.length && (node.kind === 'marker' || callableOf(node)?.schema?.isLiteral(names[index]))) {
      const message = `A slot can't fill ${names[index] ?? 'an argument'} of <${node.label}>. Write it out; a name needs no braces in an expression.`;
      throw withPosition(syntaxError(message), node.source, node.at);
    }
    const chunks: Chunks = matches.flatMap(({ start, inner }, at) => [
      text.slice(matches[at - 1]?.end ?? 0, start),
      new Slot(inner, rules, node.source, node.at),
    ]);
    return [...chunks, text.slice(matches.at(-1)?.end ?? 0)].filter((chunk) => chunk !== '');
  });
  return values.flat().some((chunk) => chunk instanceof Slot) ? { names, values } : undefined;
}

/** Evaluates the slots in a tag's attributes and arguments. Returns a `FilledTag`, or a promise of one. */
export function fillTag({ names, values }: TagSlots, callable: Callable, scope: Scope): unknown {
  const filled = mapValues(values, (chunks) => fillValue(chunks, scope, callable.parts.intrinsic.keepsValues === true));
  return whenAllReady(filled, (ready): FilledTag => {
    const keepsType = (name: string) => callable.parts.intrinsic.keepsValues || callable.schema?.declares(name);
    const given = names.map((name, at) => [name, unbox(ready[at])] as const).filter(([, value]) => value !== null);
    return {
      attrs: Object.fromEntries(given.map(([name, value]) => [name, keepsType(name) ? value : plainText(value)])),
      args: ready.slice(names.length).map((value) => plainText(unbox(value))),
    };
  });
}

const unbox = (boxed: unknown) => (boxed as unknown[])[0];

/**
 * Returns the value boxed in an array, because resolving a promise with a bare body would start rendering that body.
 */
function fillValue(chunks: Chunks, scope: Scope, isLazy: boolean): unknown {
  const isWhole = chunks.length === 1;
  const values = mapValues(chunks, (chunk) => {
    if (typeof chunk === 'string') return [chunk];
    try {
      return whenReady(chunk.value(scope, isWhole), (value) =>
        isWhole && isLazy && (isPlaceable(value) || Array.isArray(value))
          ? [value]
          : whenReady(settle(value, scope), (ready) => [ready]),
      );
    } catch (error) {
      throw chunk.locate(error);
    }
  });
  return whenAllReady(values, (ready) => {
    const length = ready.reduce((sum: number, value) => sum + lengthOf(unbox(value)), 0);
    if (!isWhole) checkLength(length, scope.document.valueBytes);
    scope.document.spend(ready.length + (isWhole && isLazy ? 0 : stepsFor(length)), scope);
    return isWhole ? ready[0] : [ready.map((value) => plainText(unbox(value))).join('')];
  });
}
