import { callableOf } from '../registry/callable.js';
import type { Span } from '../scan/tokens/token.js';
import { failureDiagnostic } from '../scan/tokens/token-diagnostics.js';
import { bodiesOf, walk } from '../scan/tokens/walk.js';
import type { Diagnostic } from '../source/diagnostics.js';

/** Checks that the things outside the page which its tags name, such as included files, exist. */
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
            (error) => [failureDiagnostic(node, error)],
          ),
        );
      return node.traits?.ignoresBody ? [] : bodiesOf(node);
    },
  });
  return (await Promise.all(checks)).flat();
}
