import type { Source } from '../source/source.js';

/** A stretch of the page, kept as bytes so that it is never decoded. */
export interface PageText {
  readonly kind: 'page';
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Content whose place in the output is settled last, by the assembler. */
export interface Marker {
  readonly kind: 'once' | 'publish' | 'subscribe';
  readonly key: string;
  readonly content: Leaves;
}

export type Leaf = string | PageText | Marker;

/** Finished output, in order. */
export interface Leaves {
  /** About the length of the text. */
  readonly size: number;
  forEachLeaf(visit: (leaf: Leaf) => void): void;
}

/** Takes finished output. */
export interface Writer {
  text(markup: string): void;
  page(source: Source, start: number, end: number): void;
}
