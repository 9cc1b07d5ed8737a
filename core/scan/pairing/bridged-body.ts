import { differenceOf, endTags, type Overlap, startTags } from '../tokens/overlap.js';
import type { Span } from '../tokens/token.js';

/** The tags at a body's edges are looked for within this many bytes. */
const NEAR = 512;

/**
 * Returns a body with the markup that leads over `before` to its start, and over `after` from its end. An element that
 * this would open only to close it at once is left out.
 */
export function bridged(body: Span, before: Overlap, after: Overlap): Span & { readonly suffix: string } {
  const { source, nodes, prefix = '', suffix = '' } = body;
  let { start, end } = body;
  const entry = differenceOf(before);
  const opened = [...entry.to];
  while (!prefix && opened.length > 0) {
    const text = source.ascii(start, Math.min(nodes[0]?.start ?? end, start + NEAR));
    const [tag, name] = /^[\t\n\f\r ]*<\/([^\s<>]+)>/.exec(text) ?? [''];
    if (name?.toLowerCase() !== opened.at(-1)?.name) break;
    start += tag.length;
    opened.pop();
  }
  const exit = differenceOf(after);
  const closed = [...exit.from];
  while (!suffix && closed.length > 0) {
    const text = source.ascii(Math.max(nodes.at(-1)?.end ?? start, end - NEAR), end);
    const [tag, name] = /<([^\s<>/]+)(?: [\w-]+="[^"<>]*")*>[\t\n\f\r ]*$/.exec(text) ?? [''];
    if (name?.toLowerCase() !== closed.at(-1)?.name) break;
    end -= tag.length;
    closed.pop();
  }
  return {
    source,
    start,
    end,
    nodes,
    prefix: endTags(entry.from) + startTags(opened) + prefix,
    suffix: suffix + endTags(closed) + startTags(exit.to),
  };
}
