import { GREATER_THAN, hasText, LESS_THAN } from '../../source/bytes.js';
import type { Source } from '../../source/source.js';
import { textSource } from '../../source/text-source.js';
import type { ParseValue } from '../attribute-tags.js';
import { elementAttributes, quotedValues } from '../elements/element-attributes.js';
import type { Grammar } from '../reading/grammar.js';
import { SEALED } from '../tokens/syntax.js';
import { AttributeValue, type Span, Token } from '../tokens/token.js';
import { bodiesOf, spanOf, walk } from '../tokens/walk.js';
import { rewriteStrings } from './json-strings.js';

/** A title or a block of JSON-LD is held until it ends and then read without a pause, so its length is limited. */
const MAX_HELD = 1024 * 1024;
const MAX_SCRIPT_TAG = 512;
const PLUS = 0x2b;
const JSON_LD = /^\s*application\/ld\+json\s*(?:;|$)/i;
/** Brackets in an address, as in `?filter[case]=1`, are no tags. */
const ADDRESS = /^(?:https?:\/)?\/\S*$/i;

/**
 * Handles the places to which a CMS copies a post's text: the title, the content of a `<meta>`, and JSON-LD. A guard
 * doesn't run there. It is dropped with its body, or with the rest of the value if its closer was cut off.
 */
export class Copies {
  readonly #guards: Grammar | null;
  readonly #inAttributes: Grammar | null;
  readonly #parse: ParseValue;
  #open: { readonly element: string; readonly start: number } | undefined;
  readonly #sealOpening: string | undefined;

  constructor(grammar: Grammar, seal: string | undefined, parse: ParseValue) {
    this.#sealOpening = seal && SEALED.opens[0] + seal;
    this.#guards = grammar.ofCopies;
    this.#inAttributes = grammar.ofAttributes;
    this.#parse = parse;
  }

  get isOpen(): boolean {
    return this.#open !== undefined;
  }

  /** Returns the start of the text that is still needed, or else `position`. */
  holdFrom(position: number): number {
    return this.#open && position - this.#open.start <= MAX_HELD ? this.#open.start : position;
  }

  /** Returns whether the element that starts at index `at` may hold a copy. */
  mayStart(view: Uint8Array, at: number): boolean {
    if (!hasText(view, at, '<script')) return hasText(view, at, '<meta') || hasText(view, at, '<title');
    const tag = view.subarray(at, at + MAX_SCRIPT_TAG);
    const end = tag.indexOf(GREATER_THAN);
    return end < 0 || tag.subarray(0, end).includes(PLUS);
  }

  /** Takes the start tag of a raw-text element. */
  enter(source: Source, start: number, end: number, element: string): void {
    const isJson =
      element === 'script' &&
      this.#guards !== null &&
      source.slice(start, end).includes(PLUS) &&
      JSON_LD.test(elementAttributes(source, start, end).get('type') ?? '');
    if (isJson || element === 'title') this.#open = { element, start: end };
  }

  /** Returns the tokens for the text of the open element, which ends at `end`. `runsTags` is as for `inMeta`. */
  leave(source: Source, end: number, runsTags: boolean): Token[] {
    const { element, start = end } = this.#open ?? {};
    this.#open = undefined;
    if (end - start > MAX_HELD) return [];
    const text = source.part(start, end);
    // The sealed reader has passed on the guards in this text already.
    if (this.#sealOpening && source.ascii(start, end).includes(this.#sealOpening)) return [];
    return element === 'title' ? this.#inValue(text, element, '', runsTags) : this.#inJson(text);
  }

  /** Returns the tokens for a `<meta>`'s content. If `runsTags`, the tags that run in attributes run in it. */
  inMeta(source: Source, start: number, end: number, runsTags: boolean): Token[] {
    if (![this.#guards, this.#inAttributes].some((grammar) => grammar?.mayOpenIn(source, start + 1, end))) return [];
    return quotedValues(source, start, end).flatMap(({ name, start: from, end: to }) =>
      name === 'content' ? this.#inValue(source.part(from, to), 'meta', name, runsTags) : [],
    );
  }

  #inValue(value: Source, element: string, attribute: string, runsTags: boolean): Token[] {
    const hidden = this.#hiddenIn(value, runsTags);
    const grammar = runsTags ? this.#inAttributes : null;
    const parsed = grammar?.mayOpenIn(value) ? this.#parse(value, grammar) : { nodes: [], warnings: [] };
    const warnings = hidden.length > 0 ? [] : parsed.warnings;
    let nodes = merged(hidden, parsed.nodes, value);
    if (nodes.length === 0) return [...warnings];
    if (element === 'title') nodes = merged(nodes, lessThansIn(value, nodes), value);
    return [
      ...warnings,
      new AttributeValue({ source: value, start: value.base, end: value.end, nodes }, element, attribute),
    ];
  }

  #inJson(json: Source): Token[] {
    const opens = this.#guards?.syntaxes.flatMap((syntax) => syntax.opens) ?? [];
    const firstBytes = this.#guards?.encodedFor(json.codec).all.map((each) => each.opens[0][0]) ?? [];
    return rewriteStrings(json, firstBytes, (text) => {
      if (!opens.some((open) => text.includes(open))) return undefined;
      const source = textSource(text);
      const hidden = this.#hiddenIn(source, false);
      const kept = [...hidden, { start: source.end }].map(({ start }, at) =>
        source.text(hidden[at - 1]?.end ?? 0, start),
      );
      return hidden.length > 0 ? kept.join('') : undefined;
    });
  }

  /** Returns an empty literal for each guard that can't run in the value. */
  #hiddenIn(value: Source, runsTags: boolean): Token[] {
    if (!this.#guards?.mayOpenIn(value) || ADDRESS.test(value.ascii(value.base, value.end))) return [];
    const hidden: Token[] = [];
    walk(this.#parse(value, this.#guards), {
      node(node): Span[] {
        const { kind, traits, problem, start, end } = node;
        const runs = runsTags && traits?.inAttributes && !problem;
        if (!(node.isMisplaced ? !node.body : kind === 'open' && traits?.guard && !runs)) return bodiesOf(node);
        if (end > start) hidden.push(new Token('literal', value, start, end));
        return [];
      },
    });
    return hidden;
  }
}

/** Merges two lists of nodes by position. Nodes that overlap are all dropped, since one of them hides text. */
function merged(first: readonly Token[], second: readonly Token[], source: Source): Token[] {
  const nodes: Token[] = [];
  for (const node of [...first, ...second].sort((a, b) => a.start - b.start)) {
    const last = nodes.at(-1);
    if (!last || node.start >= last.end) nodes.push(node);
    else nodes[nodes.length - 1] = new Token('literal', source, last.start, Math.max(last.end, node.end));
  }
  return nodes;
}

/** Returns a literal that escapes each `<` outside `nodes`, so that the text around a tag can't join into `</title>`. */
function lessThansIn(title: Source, nodes: readonly Token[]): Token[] {
  const literals: Token[] = [];
  const { view, base } = title;
  let index = 0;
  for (let at = view.indexOf(LESS_THAN); at >= 0; at = view.indexOf(LESS_THAN, at + 1)) {
    while (nodes[index]?.end <= base + at) index++;
    if (nodes[index]?.start <= base + at) continue;
    literals.push(Object.assign(new Token('literal', title, base + at, base + at + 1), { body: spanOf('&lt;') }));
  }
  return literals;
}
