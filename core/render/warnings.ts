import { aboutTag, type Diagnostic } from '../diagnostics.js';
import type { Token } from '../scan/token.js';

export interface Listener {
  report(diagnostic: Diagnostic): void;
}

/** Passes on what the scanner and the pairer found. */
export function reportWarnings(warnings: readonly Token[], listener: Listener): void {
  for (const warning of warnings) {
    if (warning.problem) listener.report(aboutTag(warning, 'warning', warning.problem.code, warning.problem.message));
  }
}
