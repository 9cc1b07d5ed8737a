import { Markup, type Piece } from '../html/markup.js';
import type { Span, Token } from '../scan/token.js';
import { shownBy, textEnd, textStart } from '../scan/walk.js';
import { Call } from './call.js';
import type { Scope } from './scope.js';

/** Starts the tags of a body or a template, in order. */
export function renderSpan(span: Span, scope: Scope): Piece {
  const { nodes, runs, source } = span;
  const output = new Markup();
  for (let index = 0; ; index++) {
    if (runs) runs[index].render(output, scope);
    else output.addPage(source, textStart(span, index), textEnd(span, index));
    if (index === nodes.length) return output.piece;
    output.add(renderNode(nodes[index], scope));
  }
}

export function renderNode(node: Token, scope: Scope): Piece {
  if (node.kind === 'open' && node.callable) return new Call(node, node.callable, scope).run();
  const shown = shownBy(node);
  return shown ? new Markup().addPage(shown.source, shown.start, shown.end) : '';
}
