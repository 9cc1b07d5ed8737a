import { aboutTag, type Diagnostic } from '../diagnostics.js';
import { reportWarnings } from '../render/warnings.js';
import type { Runtime } from '../runtime.js';
import type { Parsed } from '../scan/parser.js';
import { PAGE_START } from '../scan/source.js';
import type { Span, Token } from '../scan/token.js';
import { bodiesOf, walk } from '../scan/walk.js';
import { checkExpression, compileBody, compileTemplate } from '../template/compile.js';
import { TemplateError } from '../template/template-error.js';
import { findLookalikes } from './lookalikes.js';

/** Finds what is wrong with a page's tags, without running any. */
export function check(page: Parsed, runtime: Runtime, isTemplate: boolean): Diagnostic[] {
  const found: Diagnostic[] = [];
  const onError = (error: unknown) => {
    if (!(error instanceof TemplateError)) throw error;
    const { code, detail, line, column, offset } = error;
    found.push({ code, severity: 'error', message: detail, line, column, offset });
  };
  const parsed = isTemplate
    ? compileTemplate(page.source.text(0, page.source.end), runtime, {
        origin: PAGE_START,
        seesPageData: true,
        onError,
      })
    : page;
  for (const warning of parsed.warnings) {
    // A guard's lone closer means that what it should hide is showing.
    const leaks = warning.callable?.guard && warning.problem?.code === 'stray-closer';
    reportWarnings([warning], { report: (each) => found.push(leaks ? { ...each, severity: 'error' } : each) });
  }

  const depths = new Map<Span, number>([[parsed, 0]]);
  let current: Span = parsed;
  walk(parsed, {
    text(span) {
      current = span;
    },
    node(node) {
      if (node.kind !== 'open' || !node.callable) return [];
      const depth = (depths.get(current) ?? 0) + 1;
      if (depth > runtime.limits.depth) {
        found.push(aboutTag(node, 'error', 'limit', `is nested deeper than limits.depth (${runtime.limits.depth}).`));
        return [];
      }
      found.push(...checkTag(node));
      const { intrinsic, traits } = node.callable.parts;
      const bodies = intrinsic.inert ? [] : bodiesOf(node);
      if (!current.runs) {
        for (const each of [node, ...(node.sections ?? [])]) {
          try {
            checkExpression(each, node, runtime.expressions);
          } catch (error) {
            onError(error);
          }
        }
        // A body whose slots are live is checked as the template that it will be.
        if (traits.slots && node.body) bodies[0] = compileBody(node.body, runtime, onError);
      }
      for (const body of bodies) depths.set(body, depth);
      return bodies;
    },
  });
  const all = found.concat(findLookalikes(parsed, runtime, found));
  return all.sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0));
}

function checkTag(node: Token): Diagnostic[] {
  const { callable, attrs, args } = node;
  const problem = callable?.problemWith(node);
  const hasSlot = (name: string) =>
    Object.hasOwn(attrs, name) && attrs[name].includes('{{') && !callable?.schema?.isLiteral(name);
  const errors = [...(problem ? [problem] : []), ...(callable?.schema?.errors(attrs, hasSlot) ?? [])];
  return [
    ...errors.map(({ code, message }) => aboutTag(node, 'error', code, message)),
    ...(callable?.schema?.warnings(attrs, args) ?? []).map(({ code, message }) =>
      aboutTag(node, 'warning', code, message),
    ),
  ];
}
