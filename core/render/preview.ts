import { escapeText } from '../markup/escape.js';
import { type Span, Token } from '../scan/tokens/token.js';
import { tagDiagnostic } from '../scan/tokens/token-diagnostics.js';
import { bodiesOf, spanOf } from '../scan/tokens/walk.js';
import { type Diagnostic, Failure } from '../source/diagnostics.js';
import { isEditorError } from '../source/editor-error.js';

const COLOURS = { error: ['#fdecea', '#b3261e'], warning: ['#fff4d6', '#8a6100'] };

/** A diagnostic as an editor sees it in the page. It is a `mark`, which stands out even where a policy blocks its style. */
export function noteOf({ severity, message }: Diagnostic, { traits }: Token): string {
  const [fill, line] = COLOURS[severity];
  const layout = traits?.display === 'block' ? 'block;margin-block:12px' : 'inline-block;margin-block:2px';
  const style = `display:${layout};box-sizing:border-box;padding:2px 8px;border-left:4px solid ${line};background:${fill};color:#1f1f1f;font:14px/1.5 system-ui,sans-serif;overflow-wrap:anywhere`;
  const title = severity === 'error' ? 'Error' : 'Warning';
  return `<mark role="note" class="tagloom-note" style="${style}"><b>${title}:</b> ${escapeText(message)}</mark>`;
}

/** What code threw may hold a path or a password, so only the engine's own words and an `EditorError`'s are shown. */
export function noteOfFailure(node: Token, { code, cause }: Diagnostic): string {
  return noteOf(tagDiagnostic(node, 'error', code, wordsForEditor(cause) ?? "failed. The site's log says why."), node);
}

function wordsForEditor(error: unknown): string | undefined {
  if (isEditorError(error)) return `failed: ${error.message}`;
  // The engine's failure repeats the message of its cause, if it has one.
  const isSafe = error instanceof Failure && (error.cause === undefined || isEditorError(error.cause));
  return isSafe ? error.message : undefined;
}

/** Puts a note into the page for each warning. Gives back those about text that is still to come. */
export function addNotes(span: Span, warnings: readonly Token[]): Token[] {
  const shown = warnings.filter(({ setting }) => !setting.inAttribute).slice(0, MAX_NOTES);
  for (const warning of shown) {
    const { problem, at } = warning;
    if (problem && at < span.end)
      insert(span, at, noteOf(tagDiagnostic(warning, 'warning', problem.code, problem.message), warning));
  }
  return shown.filter(({ at }) => at >= span.end);
}

const MAX_NOTES = 100;

function insert(page: Span, offset: number, note: string): void {
  for (let span = page, at = Math.max(page.start, offset); ; ) {
    const index = span.nodes.findIndex(({ end }) => end > at);
    const around = index >= 0 && span.nodes[index].start <= at ? span.nodes[index] : undefined;
    if (around?.kind === 'attribute') return;
    const inner = around && bodiesOf(around).find(({ start, end }) => start <= at && at < end);
    if (inner) {
      span = inner;
      continue;
    }
    const token = new Token('literal', span.source, around?.start ?? at, around?.start ?? at);
    token.body = spanOf(note);
    Object.assign(span, { nodes: span.nodes.toSpliced(index < 0 ? span.nodes.length : index, 0, token) });
    return;
  }
}
