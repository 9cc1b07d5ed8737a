import type { Writer } from '../markup/assembler.js';
import { callableOf } from '../registry/callable.js';
import type { Span } from '../scan/tokens/token.js';
import { shownBy, walk } from '../scan/tokens/walk.js';

/** Writes the page without its tags. */
export function strip(page: Span, writer: Writer): void {
  walk(page, {
    text: ({ source }, _, start, end) => writer.page(source, start, end),
    node(node) {
      if (node.kind === 'open') return node.body && callableOf(node)?.parts.traits.excerpt ? [node.body] : [];
      const shown = shownBy(node);
      if (shown) writer.page(shown.source, shown.start, shown.end);
      return [];
    },
  });
}
