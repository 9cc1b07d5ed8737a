import type { Stretch } from '../scan/tokens/setting.js';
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

/** Code that runs when the output reaches it, and so in reading order. */
export interface Step {
  readonly kind: 'step';
  run(assembly: Assembly): void;
  /** A comment that stands for it in a string, and that its document's assembler will know. */
  spell(): string;
}

/** What a step can do. */
export interface Assembly {
  /** The same object for all steps of one run of output. */
  readonly flow: object;
  write(output: Leaves): void;
  /** Holds what follows, up to the end of its region or article. `replace` is then called with it, to write it anew. */
  holdRest(region: Stretch | undefined, replace: (rest: Rest) => Leaves): void;
  writeInHead(output: Leaves): void;
}

export interface Rest {
  readonly text: string;
  readonly holdsRawBytes: boolean;
  /** It is past a limit, so `text` is empty. */
  readonly isCut: boolean;
}

export type Leaf = string | PageText | Marker | Step;
export type Text = string | PageText;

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

export function writeText(writer: Writer, text: Text): void {
  if (typeof text === 'string') writer.text(text);
  else writer.page(text.source, text.start, text.end);
}

export function leafSize(leaf: Leaf): number {
  if (typeof leaf === 'string') return leaf.length;
  return leaf.kind === 'page' ? leaf.end - leaf.start : leaf.kind === 'step' ? 1 : leaf.content.size + 1;
}
