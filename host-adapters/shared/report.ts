import { messageOf } from '../../core/common/message-of.js';
import type { Diagnostic, Engine } from '../../core/index.js';
import { formatDiagnostic, reporterOf } from '../../core/internal.js';

export type Listener = (diagnostic: Diagnostic) => void;

/** Passes a diagnostic to `listener`, or else to the engine's listener. */
export function report(engine: Engine, diagnostic: Diagnostic, listener?: Listener): void {
  try {
    (listener ?? reporterOf(engine))(diagnostic);
  } catch {
    // The caller may be a stream's event handler, where an exception would end the process.
    console.error(formatDiagnostic(diagnostic));
  }
}

/** Reports a failure that affects a whole response, rather than one tag. */
export function reportFailure(
  engine: Engine,
  url: string | URL | undefined,
  what: string,
  cause: unknown,
  listener?: Listener,
): void {
  const message = `${what}: ${messageOf(cause)}`;
  report(engine, { code: 'host-error', severity: 'error', message, url: url?.toString(), cause }, listener);
}
