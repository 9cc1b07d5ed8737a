import type { Source } from '../../source/source.js';
import type { Searcher } from '../search/searcher.js';
import type { Element } from './elements.js';

/** An ordinary HTML tag. One object is reused for all of a page's tags, so copy its fields rather than keep it. */
export interface OrdinaryTag {
  readonly element: Element;
  readonly source: Source;
  readonly searcher: Searcher;
  /** A tag too long to hold has `start` equal to `end`. */
  readonly start: number;
  readonly end: number;
  /** Whether the element has no content: it is void, or is self-closing where the slash takes effect. */
  readonly isEmpty: boolean;
}

/** An observer of every ordinary tag, except the tags of scripts and styles. */
export interface ElementWatcher {
  startTag(tag: OrdinaryTag): void;
  endTag(tag: OrdinaryTag): void;
}
