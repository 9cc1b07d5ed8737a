import type { Diagnostic, Engine } from '../../core/index.js';
import { formatDiagnostic, listenerOf, messageOf } from '../../core/internal.js';

/** For what costs a whole response, and not just a tag. */
export function reportFailure(engine: Engine, url: string | URL | undefined, what: string, cause: unknown): void {
  const message = `${what}: ${messageOf(cause)}`;
  const diagnostic: Diagnostic = { code: 'host-error', severity: 'error', message, url: url?.toString(), cause };
  try {
    const listener = listenerOf(engine);
    if (listener) {
      listener(diagnostic);
      return;
    }
  } catch {
    // The caller may be a stream's event, where a throw would end the process.
  }
  console.error(formatDiagnostic(diagnostic));
}
