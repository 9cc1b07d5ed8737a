import { Markup, type Piece } from '../markup/markup.js';
import { callableOf } from '../registry/callable.js';
import { AttributeValue, type Span } from '../scan/tokens/token.js';
import { shownBy, textEnd, textStart } from '../scan/tokens/walk.js';
import { asAttributeMarkup, asAttributeText, checkedValue } from './attribute.js';
import { Call } from './call.js';
import type { Scope } from './scope.js';
import { TemplateSpan } from './template/template-span.js';

/** Starts the tags of a body or a template, in order. */
export function renderSpan(span: Span, scope: Scope): Piece {
  const { nodes, source } = span;
  const template = span instanceof TemplateSpan ? span : undefined;
  const output = new Markup();
  if (span.prefix) output.add(span.prefix);
  for (let index = 0; ; index++) {
    if (template) template.runs[index].render(output, scope);
    else output.addPage(source, textStart(span, index), textEnd(span, index));
    if (index === nodes.length) return output.add(span.suffix ?? '').piece;
    output.add(renderNode(span, index, scope));
  }
}

export function renderNode(span: Span, index: number, scope: Scope): Piece {
  const node = span.nodes[index];
  const callable = node.kind === 'open' && callableOf(node);
  if (callable)
    return new Call(node, callable, scope).run(span instanceof TemplateSpan ? span.tagSlots[index] : undefined);
  if (node instanceof AttributeValue) return renderAttribute(node, scope);
  const shown = shownBy(node);
  return shown ? new Markup().addPage(shown.source, shown.start, shown.end) : '';
}

function renderAttribute(value: AttributeValue, scope: Scope): Piece {
  const span = value.body as Span;
  const output = new Markup();
  for (let index = 0; ; index++) {
    const text = new Markup();
    if (span instanceof TemplateSpan) span.runs[index].render(text, scope);
    else text.addPage(span.source, textStart(span, index), textEnd(span, index));
    output.add(span instanceof TemplateSpan ? asAttributeMarkup(text) : text);
    if (index === span.nodes.length) return checkedValue(value, output);
    output.add(asAttributeText(renderNode(span, index, scope)));
  }
}
