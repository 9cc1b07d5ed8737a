import { LESS_THAN } from '../../source/bytes.js';
import { utf8 } from '../../source/encoding/codec.js';
import type { Source } from '../../source/source.js';
import { elementNamed, SPECIAL } from '../elements/elements.js';
import type { Grammar } from '../reading/grammar.js';
import {
  bridgeOver,
  differenceOf,
  endTags,
  isInOneTable,
  type Overlap,
  type Path,
  startTags,
} from '../tokens/overlap.js';
import { SEALED } from '../tokens/syntax.js';
import type { Span, Token } from '../tokens/token.js';
import { bodiesOf, shownBy, skipsBody, spanOf, walk } from '../tokens/walk.js';
import { bridged } from './bridged-body.js';
import { ElementPath, type Place } from './element-path.js';

/** End tags are looked for within this many bytes after a closer. */
const MAX_TRAILING = 512;
/** Guards that are left unclosed in each other could be read again and again, so reading has a budget. */
const READS_PER_BYTE = 8;
const ONLY_MARKUP = /^(?:\s|<(?!img|hr|br)[^<>]*>)*$/i;
const START: Place = { closed: 0, opened: [] };

interface Unfinished {
  readonly guard: Token;
  /** The path at the start of each body, and then that at the end of the last. */
  readonly paths: readonly Path[];
}

/** Finds the elements that a guard overlaps, so that the page stays well formed whichever body is shown, if any. */
export class Overlaps {
  readonly #grammar: Grammar;
  readonly #sourceFrom: (offset: number) => Source;
  #unfinished: Unfinished | undefined;
  #bytesRead = 0;

  constructor(grammar: Grammar, sourceFrom: (offset: number) => Source) {
    this.#grammar = grammar;
    this.#sourceFrom = sourceFrom;
  }

  /** The guard that waits to see which end tags follow its closer. */
  get waiting(): Token | undefined {
    return this.#unfinished?.guard;
  }

  /** Measures a guard that has just been paired, or one that is dropped with `bodies`. */
  measure(guard: Token, bodies: readonly Span[]): void {
    if (isConditionalMarkup(guard, bodies)) return;
    let path: ElementPath | undefined;
    const read = ({ source, start, end }: Pick<Span, 'source' | 'start' | 'end'>) => {
      this.#bytesRead += end - start;
      if (this.#bytesRead > guard.end * READS_PER_BYTE) return;
      const bytes = source.codec === utf8 ? source.slice(start, end) : utf8.encode(source.text(start, end));
      if (path || bytes.includes(LESS_THAN)) path ??= new ElementPath(this.#grammar.byName);
      path?.read(bytes);
    };
    // A damaged opener may hold half of a formatting element.
    if (guard.problem && guard.syntax?.isText) read({ source: guard.source, start: guard.at, end: guard.after });
    const places = bodies.map((body) => {
      readRendered(body, read);
      return path?.place ?? START;
    });
    if (!path || path.isTooDeep || this.#bytesRead > guard.end * READS_PER_BYTE) return;
    const paths = [START, ...places].map(path.pathTo, path);
    if (paths.some((to) => needsMending({ from: paths[0], to }))) this.#unfinished = { guard, paths };
  }

  /**
   * Moves the end tags that directly follow the closer into the guard, since an element that only holds hidden text would
   * be left empty. No token starts before `position`, and `isComplete` is true if one starts there or the page ends.
   */
  finish(position: number, isComplete: boolean): void {
    if (!this.#unfinished) return;
    const { guard, paths } = this.#unfinished;
    const end = Math.max(guard.end, Math.min(position, guard.end + MAX_TRAILING));
    const text = this.#sourceFrom(guard.end).ascii(guard.end, end);
    const to = [...paths[paths.length - 1]];
    let length = 0;
    for (; to.length > 0; to.pop()) {
      const rest = text.slice(length).replace(/^[\t\n\f\r ]+/, '');
      const endTag = endTags(to.slice(-1));
      const found = rest.slice(0, endTag.length).toLowerCase();
      if (found === endTag) length = text.length - rest.length + endTag.length;
      else if (!isComplete && text.length < MAX_TRAILING && endTag.startsWith(found)) return;
      else break;
    }
    this.#unfinished = undefined;
    guard.end += length;
    guard.overlap = { from: paths[0], to };
    if (guard.kind === 'literal') guard.body = spanOf(bridgeOver(guard.overlap));
    else bridgeBodies(guard, paths, to, text.slice(0, length));
  }
}

/** Makes each body start in the opener's elements, and end in those of `to`. */
function bridgeBodies(guard: Token, paths: readonly Path[], to: Path, trailing: string): void {
  const owners = [guard, ...(guard.sections ?? [])];
  owners.forEach((owner, index) => {
    if (!owner.body) return;
    const isLast = index === owners.length - 1;
    const after = isLast ? { from: to, to } : { from: paths[index + 1], to };
    const body = bridged(owner.body, { from: paths[0], to: paths[index] }, after);
    owner.body = isLast ? { ...body, suffix: body.suffix + trailing } : body;
  });
}

/** Passes a body's markup to `read` as it will be rendered, with each nested guard reduced to what it overlaps. */
function readRendered(body: Span, read: (text: Pick<Span, 'source' | 'start' | 'end'>) => void): void {
  walk(body, {
    text({ source, nodes, prefix, suffix }, index, start, end) {
      if (prefix && index === 0) read(spanOf(prefix));
      read({ source, start, end });
      if (suffix && index === nodes.length) read(spanOf(suffix));
    },
    node(node, { source }) {
      const { kind, overlap, traits, start, end } = node;
      if (overlap) read(spanOf(endTags(overlap.from) + startTags(overlap.to)));
      else if (kind !== 'open') read(shownBy(node) ?? { source, start, end: start });
      else if (!traits?.guard) return skipsBody(node) ? [] : bodiesOf(node);
      // An unclosed guard has no body, but the markup that it hides still opens and closes elements.
      else if (!node.body) read({ source, start, end });
      return [];
    },
  });
}

/**
 * Returns whether a condition is meant to overlap, as in `<if test="url"><a href="…"></if>`. Editors can't type the markup
 * syntaxes, and have no reason to hide nothing but tags.
 */
function isConditionalMarkup({ kind, traits, syntax }: Token, bodies: readonly Span[]): boolean {
  if (kind !== 'open' || traits?.display !== 'wrapper') return false;
  if (!syntax?.isText && syntax !== SEALED) return true;
  return bodies.every(
    ({ source, start, end, nodes }) =>
      nodes.length === 0 && end - start < 1024 && ONLY_MARKUP.test(source.ascii(start, end)),
  );
}

/** Like paths need nothing, unless a plugin's own element around the body could close one of the page's. */
function needsMending(overlap: Overlap): boolean {
  const { from, to } = differenceOf(overlap);
  if (from.length + to.length > 0) return true;
  return !isInOneTable(overlap) && overlap.from.some(({ name }) => name !== 'p' && elementNamed(name).flags & SPECIAL);
}
