import { hasText, NO_BYTES, SLASH } from '../../source/bytes.js';
import { Source } from '../../source/source.js';
import type { Searcher, TagListener } from '../search/searcher.js';
import type { ElementWatcher, OrdinaryTag } from './element-watcher.js';
import { ELEMENT_LIST, ELEMENTS, type Element, VOID } from './elements.js';
import type { ForeignContent } from './foreign-content.js';
import { TagEnd } from './tag-end.js';

/** Gives a watcher the tags of both the fast and the slow path, in one form. */
export class TagFeed implements OrdinaryTag, TagListener {
  element: Element = UNNAMED;
  source = new Source(NO_BYTES);
  readonly searcher: Searcher;
  start = 0;
  end = 0;
  isEmpty = false;
  readonly #watcher: ElementWatcher;
  readonly #foreign: ForeignContent;
  readonly #tagEnd = new TagEnd();

  constructor(watcher: ElementWatcher, searcher: Searcher, foreign: ForeignContent) {
    this.#watcher = watcher;
    this.searcher = searcher;
    this.#foreign = foreign;
  }

  passed(start: number, nameLength: number, end: number): void {
    const { source } = this;
    const { view, base } = source;
    const isEndTag = view[start + 1] === SLASH;
    const nameStart = start + (isEndTag ? 2 : 1);
    const element = elementAt(source, nameStart, nameStart + nameLength);
    const selfClosing =
      view[end - 2] === SLASH &&
      this.#foreign.isCurrent &&
      this.#tagEnd.reset(true).find(this.searcher, nameStart, end) > 0 &&
      this.#tagEnd.selfClosing;
    this.give(element, isEndTag, selfClosing, base + start, base + end);
  }

  give(element: Element, isEndTag: boolean, selfClosing: boolean, start: number, end: number): void {
    // The fast path passes these whole.
    if (element === SCRIPT || element === STYLE) return;
    this.element = element;
    this.start = start;
    this.end = end;
    this.isEmpty = selfClosing || (element.flags & VOID) !== 0;
    if (isEndTag) this.#watcher.endTag(this);
    else this.#watcher.startTag(this);
  }
}

export const UNNAMED: Element = { id: -1, name: '', flags: 0 };
const [SCRIPT, STYLE] = ['script', 'style'].map((wanted) => ELEMENT_LIST.find(({ name }) => name === wanted));

/** Pages repeat the few custom and MathML elements that they have. */
const recentOthers: Element[] = new Array(64).fill(UNNAMED);

export function elementAt(source: Source, start: number, end: number): Element {
  const { view, base } = source;
  const standard = ELEMENTS.find(view, start, end);
  if (standard) return standard;
  const slot = (view[start] * 7 + view[end - 1] + (end - start) * 13) & 63;
  const { name } = recentOthers[slot];
  if (name.length === end - start && hasText(view, start, name)) return recentOthers[slot];
  const other = { id: -1, name: source.text(base + start, base + end).toLowerCase(), flags: 0 };
  if (/^[\w-]+$/.test(other.name)) recentOthers[slot] = other;
  return other;
}
