import type { Diagnostic, EngineOptions } from '../../core/index.js';
import { formatDiagnostic } from '../../core/internal.js';
import { note } from './terminal.js';

/** Prints diagnostics as `file:line:column`, counts them, and passes them on to the config's own listener. */
export class Report {
  errors = 0;
  readonly #options: EngineOptions;

  constructor(options: EngineOptions) {
    this.#options = options;
  }

  get exitCode(): number {
    return this.errors ? 1 : 0;
  }

  add(diagnostic: Diagnostic, file: string): void {
    if (diagnostic.severity === 'error') this.errors++;
    note(formatDiagnostic(diagnostic, file) + (diagnostic.template ? ` (in ${file})` : ''));
    this.#options.onDiagnostic?.(diagnostic);
  }
}
