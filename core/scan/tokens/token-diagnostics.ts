import { messageOf } from '../../common/message-of.js';
import type { Listener } from '../../source/diagnostics.js';
import { type Diagnostic, Failure, placeOf } from '../../source/diagnostics.js';
import { isEditorError } from '../../source/editor-error.js';
import { spell } from './syntax.js';
import type { Token } from './token.js';

/** Returns a diagnostic at a tag's position, whose message starts with the tag as its syntax writes it. */
export function tagDiagnostic(
  node: Token,
  severity: Diagnostic['severity'],
  code: string,
  message: string,
): Diagnostic {
  const written = node.syntax ? spell(node.syntax, node.label) : node.label;
  return { code, severity, message: `${written} ${message}`, tag: node.label, ...placeOf(node.source, node.at) };
}

export function failureDiagnostic(node: Token, error: unknown): Diagnostic {
  if (error instanceof Failure) return { ...tagDiagnostic(node, 'error', error.code, error.message), cause: error };
  const reason = isEditorError(error) && error.cause !== undefined ? ` (${messageOf(error.cause)})` : '';
  return { ...tagDiagnostic(node, 'error', 'plugin-error', `failed: ${messageOf(error)}${reason}`), cause: error };
}

/** Reports the warnings that the scanner and the pairer found. */
export function reportWarnings(warnings: readonly Token[], listener: Listener): void {
  for (const warning of warnings) {
    if (warning.problem)
      listener.report(tagDiagnostic(warning, 'warning', warning.problem.code, warning.problem.message));
  }
}
