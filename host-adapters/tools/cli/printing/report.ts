import type { Diagnostic, EngineOptions } from '../../../../core/index.js';
import { formatPageDiagnostic } from '../../../hosts/static/page.js';
import { note } from './terminal.js';

/** Prints diagnostics as `file:line:column`, and passes them on to the config's own listener. */
export class Report {
  exitCode = 0;
  readonly #options: EngineOptions;

  constructor(options: EngineOptions) {
    this.#options = options;
  }

  add(diagnostic: Diagnostic, file: string): void {
    if (diagnostic.severity === 'error') this.exitCode = 1;
    note(formatPageDiagnostic(diagnostic, file));
    this.#options.onDiagnostic?.(diagnostic);
  }

  /** Rethrows the error, unless it comes from `onError: 'throw'` and the failed tag has already been reported. */
  rethrowUnlessReported(error: unknown): void {
    if (this.exitCode === 0 || (error as Error | undefined)?.name !== 'TagError') throw error;
  }
}
