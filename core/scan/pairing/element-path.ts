import { SLASH } from '../../source/bytes.js';
import { elementAttributes } from '../elements/element-attributes.js';
import type { OrdinaryTag } from '../elements/element-watcher.js';
import { FORMATTING, HTML, SPECIAL, VOID } from '../elements/elements.js';
import { idsOf } from '../elements/end-rules.js';
import { Follower } from '../follower.js';
import type { PathElement } from '../tokens/overlap.js';

/** A path that is deeper than this is not followed. */
const MAX_DEPTH = 128;
/** No end tag reaches past one of these. */
const BARRIERS = idsOf('table template object');
/** Only these are copied to an element that is opened again. An id or an address might give away hidden text. */
const LAYOUT_ATTRIBUTES = ['class', 'style', 'dir', 'lang', 'align', 'colspan', 'rowspan', 'start', 'type'];

type StartTag = Pick<OrdinaryTag, 'source' | 'start' | 'end'>;

/** A place in the markup that was read, relative to where the reading began. */
export interface Place {
  /** How many of the elements that were open at the beginning have been closed. */
  readonly closed: number;
  readonly opened: readonly PathElement[];
}

/** Follows markup that starts inside unknown elements, and learns their names from the end tags that close them. */
export class ElementPath extends Follower {
  isTooDeep = false;
  /** The elements that were open at the beginning and have been closed, innermost first. */
  readonly #closed: string[] = [];
  /** The start tag at each depth, or undefined if a misnested end tag has closed that element. */
  readonly #startTags: (StartTag | undefined)[] = [];
  readonly #smartNames: ReadonlyMap<string, unknown>;

  constructor(smartNames: ReadonlyMap<string, unknown>) {
    super(() => {});
    this.#smartNames = smartNames;
  }

  get place(): Place {
    const opened = this.#startTags.slice(1, this.elements.depth + 1).flatMap((tag, index) => {
      const { name } = this.elements.at(index + 1);
      return tag ? { name, startTag: `<${name}${layoutAttributes(tag)}>` } : [];
    });
    return { closed: this.#closed.length, opened };
  }

  /** Returns the elements around a place, outermost first, without those that are around everything that was read. */
  pathTo({ closed, opened }: Place): PathElement[] {
    const outer = this.#closed.slice(closed).reverse();
    return [...outer.map((name) => ({ name, startTag: `<${name}>` })), ...opened];
  }

  override startTag(tag: OrdinaryTag): void {
    // The markup may stand inside SVG or MathML, where a slash closes an element.
    const closesItself = !(tag.element.flags & HTML) && tag.source.view[tag.end - 2 - tag.source.base] === SLASH;
    if (this.#ignores(tag) || closesItself) return;
    super.startTag(tag);
    if (!tag.isEmpty) this.#startTags[this.elements.depth] = { source: tag.source, start: tag.start, end: tag.end };
  }

  override endTag(tag: OrdinaryTag): void {
    if (this.#ignores(tag) || tag.element.flags & VOID) return;
    const { elements } = this;
    const { depth } = elements;
    super.endTag(tag);
    if (elements.depth === depth) this.#closeUnmatched(tag);
  }

  #ignores({ element }: OrdinaryTag): boolean {
    this.isTooDeep ||= this.elements.depth + this.#closed.length > MAX_DEPTH;
    return this.isTooDeep || (element.id < 0 && this.#smartNames.has(element.name.split(':')[0]));
  }

  #closeUnmatched({ element: { name, flags } }: OrdinaryTag): void {
    const { elements } = this;
    if (elements.depthOf(BARRIERS) > 0) return;
    const open = Array.from({ length: elements.depth }, (_, index) => elements.at(index + 1));
    const own = open.findLastIndex((element) => element.name === name);
    const isBlock = (flags & SPECIAL) !== 0 && name !== 'p';
    if (own >= 0) {
      if (flags & FORMATTING) this.#startTags[own + 1] = undefined;
    } else if (isBlock || flags & FORMATTING || !open.some((element) => element.flags & SPECIAL)) {
      this.#closed.push(name);
      if (!(flags & FORMATTING)) for (const element of open.reverse()) elements.close(element);
    }
  }
}

function layoutAttributes({ source, start, end }: StartTag): string {
  const kept = [...elementAttributes(source, start, end)].filter(
    ([name, value]) => LAYOUT_ATTRIBUTES.includes(name) && !(name === 'style' && /url|image/i.test(value)),
  );
  return kept
    .map(([name, value]) => ` ${name}="${value.replace(/[&"<>]/g, (char) => `&#${char.charCodeAt(0)};`)}"`)
    .join('');
}
