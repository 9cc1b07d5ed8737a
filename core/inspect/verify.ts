import { callableOf } from '../registry/callable.js';
import type { Span } from '../scan/tokens/token.js';
import { aboutFailure } from '../scan/tokens/token-diagnostics.js';
import { bodiesOf, walk } from '../scan/tokens/walk.js';
import type { Diagnostic } from '../source/diagnostics.js';

/** Asks the tags that name something outside the page whether it is there. */
export async function verify(page: Span): Promise<Diagnostic[]> {
  const checks: Promise<Diagnostic[]>[] = [];
  walk(page, {
    node(node) {
      const { intrinsic, setup } = (node.kind === 'open' && callableOf(node)?.parts) || {};
      const checked = intrinsic?.verify?.(node, setup?.() ?? {});
      if (checked)
        checks.push(
          checked.then(
            () => [],
            (error) => [aboutFailure(node, error)],
          ),
        );
      return node.traits?.ignoresBody ? [] : bodiesOf(node);
    },
  });
  return (await Promise.all(checks)).flat();
}
