import { Markup, type MarkupLike, whenSettled } from '../markup/markup.js';
import { callableOf } from '../registry/callable.js';
import { AttributeValue, type Span } from '../scan/tokens/token.js';
import { shownBy, textEnd, textStart } from '../scan/tokens/walk.js';
import { LESS_THAN } from '../source/bytes.js';
import { asAttributeMarkup, asAttributeText, checkedValue } from './attribute.js';
import { Call } from './call.js';
import type { Scope } from './scope.js';
import { TemplateSpan } from './template/template-span.js';

/** Starts the tags of a body or a template, in order. */
export function renderSpan(span: Span, scope: Scope): MarkupLike {
  const output = renderFrom(span, 0, scope, new Markup().add(span.prefix ?? ''));
  return span instanceof TemplateSpan && span.hasRawBytes
    ? whenSettled(output, (ready) => Markup.of(ready).withRawBytes())
    : output;
}

/** Works like `renderSpan`, but appends to `output`. */
export function appendSpan(output: Markup, span: Span, scope: Scope): void {
  if (span instanceof TemplateSpan && span.hasRawBytes) output.add(renderSpan(span, scope));
  else renderFrom(span, 0, scope, span.prefix ? output.add(span.prefix) : output);
}

/** `first` is a position: twice the index of a node, plus one once the text before that node has been added. */
function renderFrom(span: Span, first: number, scope: Scope, output: Markup): MarkupLike {
  const { nodes, source } = span;
  const template = span instanceof TemplateSpan ? span : undefined;
  const { document } = scope;
  for (let position = first; position <= nodes.length * 2; position++) {
    if (document.mustPause) return output.add(renderLater(span, position, scope));
    const index = position >> 1;
    if (position & 1) output.add(renderNode(span, index, scope));
    else if (template) template.runs[index].render(output, scope);
    else output.addPage(source, textStart(span, index), textEnd(span, index));
  }
  return (span.suffix ? output.add(span.suffix) : output).simplified;
}

function renderLater(span: Span, position: number, scope: Scope): Markup {
  return Markup.later(scope.document.pause(scope, () => renderFrom(span, position, scope, new Markup())));
}

export function renderNode(span: Span, index: number, scope: Scope): MarkupLike {
  const node = span.nodes[index];
  const callable = node.kind === 'open' && callableOf(node);
  if (callable)
    return new Call(node, callable, scope).run(span instanceof TemplateSpan ? span.tagSlots[index] : undefined);
  if (node instanceof AttributeValue) return renderAttribute(node, scope);
  scope.document.spend(1, scope);
  const shown = shownBy(node);
  return shown ? new Markup().addPage(shown.source, shown.start, shown.end) : '';
}

function renderAttribute(value: AttributeValue, scope: Scope): MarkupLike {
  const span = value.body as Span;
  const output = new Markup();
  for (let index = 0; ; index++) {
    const text = new Markup();
    if (span instanceof TemplateSpan) span.runs[index].render(text, scope);
    else text.addPage(span.source, textStart(span, index), textEnd(span, index));
    const endsOpen = span.source.view[textEnd(span, index) - 1 - span.source.base] === LESS_THAN;
    output.add(span instanceof TemplateSpan || endsOpen ? asAttributeMarkup(text) : text);
    if (index === span.nodes.length) return checkedValue(value, output);
    output.add(asAttributeText(renderNode(span, index, scope)));
  }
}
