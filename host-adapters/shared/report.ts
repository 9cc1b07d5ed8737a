import { formatDiagnostic, messageOf } from '../../core/internal.js';

/** One line on stderr, for what costs a whole response and not just a tag. */
export function reportFailure(url: string | URL | undefined, what: string, cause: unknown): void {
  const message = `${what}: ${messageOf(cause)}`;
  console.error(formatDiagnostic({ code: 'host-error', severity: 'error', message, url: url?.toString() }));
}
