import { Markup } from '../markup/markup.js';
import { Exit } from '../output/exit.js';
import type { Text, Writer } from '../output/leaves.js';
import { callableOf } from '../registry/callable.js';
import { checkedValue } from '../render/attribute.js';
import { bridgeOver } from '../scan/tokens/overlap.js';
import { AttributeValue, type Span } from '../scan/tokens/token.js';
import { shownBy, spanOf, walk } from '../scan/tokens/walk.js';

/** Writes the page without its tags. */
export function strip(page: Span, writer: Writer): void {
  const exit = new Exit(writer);
  stripped(page).forEachLeaf((leaf) => exit.write(leaf as Text));
}

function stripped(page: Span): Markup {
  const output = new Markup();
  walk(page, {
    text({ source, nodes, prefix = '', suffix = '' }, index, start, end) {
      output
        .add(index === 0 ? prefix : '')
        .addPage(source, start, end)
        .add(index === nodes.length ? suffix : '');
    },
    node(node) {
      const isTag = node.kind === 'open';
      if (isTag && node.body && callableOf(node)?.parts.traits.excerpt) return [node.body];
      const shown = isTag ? node.overlap && spanOf(bridgeOver(node.overlap)) : shownBy(node);
      if (node instanceof AttributeValue) output.add(checkedValue(node, stripped(node.body as Span)));
      else if (shown) output.addPage(shown.source, shown.start, shown.end);
      return [];
    },
  });
  return output;
}
