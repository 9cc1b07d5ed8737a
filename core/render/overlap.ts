import { Markup, type MarkupLike } from '../markup/markup.js';
import { whenReady } from '../markup/values.js';
import { bridgeOver, endTags, isInOneTable, type Overlap, startTags } from '../scan/tokens/overlap.js';
import { LazyBody } from './body.js';
import type { Call } from './call.js';

/**
 * How a guard that overlaps elements has used its body. A body `inPlace` is the whole output, and stands as the editor
 * wrote it. A `nested` one is inside the plugin's own markup, so the elements that it overlaps are split.
 */
export type Placement = 'inPlace' | 'nested';

/** For each body that was made whole for nesting, the body as the editor wrote it. */
const asWritten = new WeakMap<Markup, MarkupLike>();

/** Returns a rendered body in the form that its placement needs. */
export function placedBody(call: Call, body: MarkupLike): MarkupLike {
  const { overlap } = call.node;
  if (!overlap || call.placement === 'inPlace') return body;
  call.placement = isInOneTable(overlap) ? 'inPlace' : 'nested';
  if (call.placement === 'inPlace') return body;
  const whole = between(startTags(overlap.from), body, endTags(overlap.to));
  asWritten.set(whole, body);
  return whole;
}

/** Returns a plugin's output. If that is just its body, rendered or not, the body stays in place. */
export function withBodyInPlace(call: Call, output: unknown): unknown {
  return whenReady(output, (ready) => {
    const body = ready instanceof Markup ? asWritten.get(ready) : ready instanceof LazyBody ? ready : undefined;
    if (body !== undefined) call.placement = 'inPlace';
    return body ?? ready;
  });
}

/** Adds the markup that leads from the elements around a guard's opener to those around its closer. */
export function bridgedOutput(overlap: Overlap, placement: Placement | undefined, output: MarkupLike): MarkupLike {
  if (placement === 'nested') return between(endTags(overlap.from), output, startTags(overlap.to));
  return placement ? output : between('', output, bridgeOver(overlap));
}

function between(before: string, content: MarkupLike, after: string): Markup {
  return new Markup().add(before).add(content).add(after);
}
