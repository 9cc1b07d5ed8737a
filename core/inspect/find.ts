import { callableOf } from '../registry/callable.js';
import type { Span } from '../scan/tokens/token.js';
import { bodiesOf, walk } from '../scan/tokens/walk.js';
import { placeOf } from '../source/diagnostics.js';

/** A tag as it was written. */
export interface FoundTag {
  name: string;
  method: string | undefined;
  attrs: Record<string, string>;
  args: readonly string[];
  /** The source of its body, up to any section marker. */
  readonly body: string | undefined;
  line: number;
  column: number;
}

/** Lists a page's smart tags in document order, without running any. */
export function find(page: Span): FoundTag[] {
  const found: FoundTag[] = [];
  walk(page, {
    node(node) {
      const callable = callableOf(node);
      if (node.kind !== 'open' || !callable) return bodiesOf(node);
      const { attrs, args, body } = node;
      const { line = 1, column = 1 } = placeOf(node.source, node.at);
      found.push({
        name: callable.name,
        method: callable.method,
        attrs: { ...attrs },
        args: [...args],
        // Decoding every body of deeply nested tags would take quadratic time.
        get body() {
          return body?.source.text(body.start, body.end);
        },
        line,
        column,
      });
      return bodiesOf(node);
    },
  });
  return found;
}
