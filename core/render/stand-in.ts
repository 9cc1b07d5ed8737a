import { Markup, type MarkupLike } from '../markup/markup.js';
import { toMarkupLike } from '../markup/values.js';
import { Exhaustion } from '../output/ledger.js';
import type { Token } from '../scan/tokens/token.js';
import { failureDiagnostic } from '../scan/tokens/token-diagnostics.js';
import { bodiesOf, shownBy, walk } from '../scan/tokens/walk.js';
import type { Diagnostic } from '../source/diagnostics.js';
import { toError } from '../source/diagnostics.js';
import type { Call } from './call.js';
import { noteOfFailure } from './preview.js';

/** Reports are capped for each top-level tag, because a recursive or looping tag may fail thousands of times. */
const MAX_REPORTS = 100;

/**
 * Reports a failed call and returns its replacement. Throws if an enclosing call or the document must handle the
 * failure.
 */
export function standIn(call: Call): MarkupLike {
  const { node, document, task } = call;
  const { reason } = task;
  task.parent?.throwIfAborted();
  const diagnostic = failureDiagnostic(node, reason);
  const rescuer = task.closest(({ catchesFailures }) => catchesFailures);
  const isShown = shouldReport(call, reason);
  if (isShown) document.report(rescuer ? { ...diagnostic, severity: 'warning' } : diagnostic);
  if (rescuer) {
    rescuer.abort(toError(diagnostic));
    throw rescuer.reason;
  }
  return replacementFor(call, diagnostic, isShown);
}

/** Whether a failure should be reported. Call this only once for each failure, because it also counts the failure. */
export function shouldReport(call: Call, reason: unknown): boolean {
  if (!(reason instanceof Exhaustion)) return call === call.root || ++call.root.failures <= MAX_REPORTS;
  const { isReported } = reason;
  reason.isReported = true;
  return !isReported;
}

/** Returns the replacement for a failed tag: a note in a preview, or else what the `onError` option specifies. */
export function replacementFor(
  { node, document, showsNotes }: Call,
  diagnostic: Diagnostic,
  mayShowNote = true,
): MarkupLike {
  if (showsNotes && mayShowNote) return noteOfFailure(node, diagnostic);
  const { onError } = document.runtime;
  if (onError === 'omit') return '';
  const kept = onError === 'keep' && !hidesContent(node) && shownBy(node);
  if (kept) return new Markup().addPage(kept.source, kept.start, kept.end);
  if (onError === 'keep' || onError === 'comment') return `<!-- tagloom: ${node.label} failed -->`;
  try {
    if (onError === 'throw') throw toError(diagnostic);
    return toMarkupLike(onError(toError(diagnostic)));
  } catch (error) {
    document.abort(error);
    throw error;
  }
}

/** Whether the tag is or contains a guard, in which case its source would reveal the content that the guard hides. */
function hidesContent(node: Token): boolean {
  let hides = false;
  walk(
    { source: node.source, start: node.start, end: node.end, nodes: [node] },
    {
      node(inner) {
        hides ||= inner.isMisplaced || (inner.kind === 'open' && inner.traits?.guard === true);
        return hides ? [] : bodiesOf(inner);
      },
    },
  );
  return hides;
}
