import { Planner } from '../html/planner.js';
import { type Listener, reportWarnings } from '../render/warnings.js';
import type { Runtime } from '../runtime.js';
import { utf8Length } from '../scan/encoding/utf8.js';
import type { Grammar } from '../scan/grammar.js';
import { parseWhole, textSource } from '../scan/parse-text.js';
import type { Parsed } from '../scan/parser.js';
import { namedOrigin, type Origin, type Source } from '../scan/source.js';
import type { Span, Token } from '../scan/token.js';
import { bodiesOf, shownBy, walk } from '../scan/walk.js';
import { findSlots, maskSlots } from './find-slots.js';
import { Run } from './run.js';
import { Slot, type SlotRules } from './slot.js';
import { compileTagSlots } from './tag-slots.js';
import { located } from './template-error.js';

export interface CompileOptions {
  readonly origin: Origin;
  readonly seesPageData: boolean;
  readonly grammar?: Grammar;
  /** Gets each error, where the first would otherwise be thrown. */
  onError?(error: unknown): void;
}

/** Compiles a source that code or a file gave, and reports its warnings. */
export function compileSource(
  text: string,
  name: string,
  runtime: Runtime,
  listener: Listener,
  grammar?: Grammar,
): Span {
  // A file's byte-order mark would show up in the middle of a page.
  const parsed = compileTemplate(text.replace(/^\ufeff/, ''), runtime, {
    origin: namedOrigin(name),
    seesPageData: true,
    grammar,
  });
  reportWarnings(parsed.warnings, listener);
  return parsed;
}

/** Parses a template, and gives each span its runs of text and slots. */
export function compileTemplate(text: string, runtime: Runtime, options: CompileOptions): Parsed {
  const { origin, seesPageData, grammar = runtime.grammar, onError } = options;
  const rules = { expressions: runtime.expressions, seesPageData };
  const source = textSource(text, origin, maskSlots(text, grammar));
  const parsed = parseWhole(source, { grammar, bodyBytes: runtime.limits.bodyBytes, isTemplate: true });
  const planner = new Planner();
  const attempt = (step: () => void) => {
    try {
      step();
    } catch (error) {
      if (!onError) throw error;
      onError(error);
    }
  };
  walk(parsed, {
    text(span, index, start, end) {
      const slots: Slot[] = [];
      planText(span.source, start, end, grammar, planner, (inner, offset) =>
        attempt(() => planner.slot(slots.push(new Slot(inner, rules, span.source, offset)) - 1)),
      );
      span.runs ??= [];
      span.runs[index] = new Run(planner.take(), slots);
    },
    node(node) {
      if (node.kind === 'open') {
        for (const each of [node, ...(node.sections ?? [])]) attempt(() => compileTag(each, node, grammar, rules));
        return node.callable?.parts.intrinsic.inert ? [] : bodiesOf(node);
      }
      const shown = shownBy(node);
      planner.text(shown ? shown.source.text(shown.start, shown.end) : '');
      planner.take();
      return [];
    },
  });
  return parsed;
}

function planText(
  source: Source,
  start: number,
  end: number,
  grammar: Grammar,
  planner: Planner,
  onSlot: (inner: string | undefined, offset: number) => void,
): void {
  const text = source.codec.decode(source.slice(start, end));
  let from = 0;
  let offset = start;
  for (const slot of findSlots(text, grammar)) {
    planner.text(text.slice(from, slot.start));
    onSlot(slot.inner, offset + utf8Length(text.slice(from, slot.start)));
    offset += utf8Length(text.slice(from, slot.end));
    from = slot.end;
  }
  planner.text(text.slice(from));
}

function compileTag(node: Token, owner: Token, grammar: Grammar, rules: SlotRules): void {
  node.slots = compileTagSlots(node, grammar, rules);
  checkExpression(node, owner, rules.expressions);
}

/** Throws for a syntax error in the expression of a tag, or of one of its markers. */
export function checkExpression(node: Token, owner: Token, expressions: SlotRules['expressions']): void {
  const name = owner.callable?.parts.intrinsic.expression;
  try {
    if (name && Object.hasOwn(node.attrs, name)) expressions.inAttribute(node.attrs[name]);
  } catch (error) {
    throw located(error, node.source, node.at);
  }
}

const bodyTemplates = new WeakMap<Span, Span>();

/** A body in a page is parsed again, this time with its slots. */
export function asTemplate(body: Span, runtime: Runtime): Span {
  if (body.runs) return body;
  const template = bodyTemplates.get(body) ?? compileBody(body, runtime);
  bodyTemplates.set(body, template);
  return template;
}

export function compileBody({ source, start, end }: Span, runtime: Runtime, onError?: (error: unknown) => void): Span {
  const origin = { name: source.origin.name, offset: start, start: () => source.locate(start) };
  return compileTemplate(source.text(start, end), runtime, { origin, seesPageData: false, onError });
}
