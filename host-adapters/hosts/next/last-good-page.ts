import type { Diagnostic } from '../../../core/index.js';

/** An editor's mistake fails on every try, and would freeze the page for good. These may pass. */
const PASSING = ['plugin-error', 'timeout'];

/** A build has no earlier page to keep, and `next dev` keeps none. */
export function mayHaveEarlierPage(): boolean {
  return process.env.NODE_ENV === 'production' && process.env.NEXT_PHASE !== 'phase-production-build';
}

/** Next goes on serving a static page if rebuilding it throws. This throws for a failure that is worth waiting out. */
export function keepLastGoodPage(diagnostics: readonly Diagnostic[]): void {
  const failure = diagnostics.find(({ severity, code }) => severity === 'error' && PASSING.includes(code));
  if (failure) throw new Error(`SmartContent keeps the last good page, since ${failure.message}`);
}
