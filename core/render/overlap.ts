import { Markup, type MarkupLike } from '../markup/markup.js';
import { bridgeOver, endTags, isInOneTable, type Overlap, startTags } from '../scan/tokens/overlap.js';
import type { Call } from './call.js';

/**
 * How a guard that overlaps elements has used its body. A body `inPlace` is the whole output, and stands as the editor
 * wrote it. A `nested` one is inside the plugin's own markup, so the elements that it overlaps are split.
 */
export type Placement = 'inPlace' | 'nested';

/** Returns a rendered body in the form that its placement needs. */
export function placedBody(call: Call, body: MarkupLike): MarkupLike {
  const { overlap } = call.node;
  if (!overlap || call.placement === 'inPlace') return body;
  call.placement = isInOneTable(overlap) ? 'inPlace' : 'nested';
  return call.placement === 'nested' ? between(startTags(overlap.from), body, endTags(overlap.to)) : body;
}

/** Adds the markup that leads from the elements around a guard's opener to those around its closer. */
export function bridgedOutput(overlap: Overlap, placement: Placement | undefined, output: MarkupLike): MarkupLike {
  if (placement === 'nested') return between(endTags(overlap.from), output, startTags(overlap.to));
  return placement ? output : between('', output, bridgeOver(overlap));
}

function between(before: string, content: MarkupLike, after: string): Markup {
  return new Markup().add(before).add(content).add(after);
}
