import type { Source } from '../../source/source.js';
import type { Searcher } from '../search/searcher.js';
import type { Element } from './elements.js';

/** An ordinary tag. One object serves for all of a page's, so keep nothing of it but its fields. */
export interface OrdinaryTag {
  readonly element: Element;
  readonly source: Source;
  readonly searcher: Searcher;
  /** A tag too long to hold has `start` equal to `end`. */
  readonly start: number;
  readonly end: number;
  /** Nothing goes inside it: it is void, or ends in a slash where that means something. */
  readonly isEmpty: boolean;
}

/** Sees every ordinary tag but those of scripts and styles. */
export interface ElementWatcher {
  startTag(tag: OrdinaryTag): void;
  endTag(tag: OrdinaryTag): void;
}
