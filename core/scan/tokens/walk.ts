import { NOT_THE_PAGE } from '../../source/source.js';
import { textSource } from '../../source/text-source.js';
import { withoutFormatting } from './formatting.js';
import { SEALED } from './syntax.js';
import type { Span, Token } from './token.js';
import { unseal } from './unseal.js';

export interface Visitor<Entered extends Span> {
  /** Receives the text before `span.nodes[index]`, or after the last node. The text may be empty. */
  text?(span: Entered, index: number, start: number, end: number): void;
  /** Returns the spans to descend into. */
  node(node: Token, span: Entered, index: number): readonly Entered[];
}

/** Visits a tree in document order. It does not recurse, because a page may nest tags to any depth. */
export function walk<Entered extends Span = Span>(root: NoInfer<Entered>, visitor: Visitor<NoInfer<Entered>>): void {
  const todo = [{ span: root, index: 0 }];
  for (let top = todo.pop(); top; top = todo.pop()) {
    const { span, index } = top;
    visitor.text?.(span, index, textStart(span, index), textEnd(span, index));
    if (index === span.nodes.length) continue;
    todo.push({ span, index: index + 1 });
    for (const inner of visitor.node(span.nodes[index], span, index).toReversed()) todo.push({ span: inner, index: 0 });
  }
}

export function textStart(span: Span, index: number): number {
  return index === 0 ? span.start : span.nodes[index - 1].end;
}

export function textEnd(span: Span, index: number): number {
  return index === span.nodes.length ? span.end : span.nodes[index].start;
}

/** Returns a smart tag's body and sections, or an attribute's value. */
export function bodiesOf(node: Token): Span[] {
  if (node.kind !== 'open' && node.kind !== 'attribute') return [];
  return [node, ...(node.sections ?? [])].flatMap(({ body }) => body ?? []);
}

type Shown = Pick<Span, 'source' | 'start' | 'end'>;

/** Returns the text that a node shows if it doesn't run. */
export function shownBy(node: Token): Shown | undefined {
  const shown = node.kind === 'literal' ? node.body : node;
  const change = node.syntax === SEALED ? unseal : node.hasMovedFormatting && withoutFormatting;
  return shown && change ? spanOf(change(shown.source.text(shown.start, shown.end))) : shown;
}

/** Returns a span for markup that is not in the page. */
export function spanOf(markup: string): Span {
  const source = textSource(markup, NOT_THE_PAGE);
  return { source, start: 0, end: source.end, nodes: [] };
}

/** Returns whether the tags and slots in a tag's body are ignored. */
export function skipsBody({ traits }: Token): boolean {
  return traits !== undefined && (traits.ignoresBody || traits.hasRawBody);
}
