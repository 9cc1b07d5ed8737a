import { aboutTag, type Diagnostic } from '../diagnostics.js';
import type { Token } from '../scan/token.js';

/** Passes on what the scanner and the pairer found. */
export function reportWarnings(warnings: readonly Token[], listener: { report(diagnostic: Diagnostic): void }): void {
  for (const warning of warnings) {
    if (warning.problem) listener.report(aboutTag(warning, 'warning', warning.problem.code, warning.problem.message));
  }
}
