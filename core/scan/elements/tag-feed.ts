import { NO_BYTES, SLASH } from '../../source/bytes.js';
import { Source } from '../../source/source.js';
import type { Searcher, TagListener } from '../search/searcher.js';
import { knownElement, learnElement } from './element-names.js';
import type { ElementWatcher, OrdinaryTag } from './element-watcher.js';
import { type Element, elementNamed, UNNAMED, VOID } from './elements.js';
import type { ForeignContent } from './foreign-content.js';
import { TagEnd } from './tag-end.js';

/** Sends a watcher the tags from both the fast and the slow path, in one form. */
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

  skipped(start: number, end: number, nameLength: number, low: number, high: number): void {
    const { source } = this;
    const { view, base } = source;
    const isEndTag = view[start + 1] === SLASH;
    const nameStart = start + (isEndTag ? 2 : 1);
    const element = knownElement(low, high) ?? learnElement(source, nameStart, nameLength, low, high);
    const selfClosing =
      this.#foreign.isCurrent &&
      view[end - 2] === SLASH &&
      this.#tagEnd.reset(true).find(this.searcher, nameStart, end) > 0 &&
      this.#tagEnd.selfClosing;
    this.emit(element, isEndTag, selfClosing, base + start, base + end);
  }

  emit(element: Element, isEndTag: boolean, selfClosing: boolean, start: number, end: number): void {
    // The fast path skips scripts and styles whole, so the slow path leaves their tags out too.
    if (element === SCRIPT || element === STYLE) return;
    this.element = element;
    this.start = start;
    this.end = end;
    this.isEmpty = selfClosing || (element.flags & VOID) !== 0;
    if (isEndTag) this.#watcher.endTag(this);
    else this.#watcher.startTag(this);
  }
}

const SCRIPT = elementNamed('script');
const STYLE = elementNamed('style');
