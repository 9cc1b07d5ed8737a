import type { Extent } from '../scan/tokens/setting.js';
import type { Source } from '../source/source.js';
import type { Ledger } from './ledger.js';
import type { Provenance } from './provenance.js';

// These are the things that output is made of. Only text can leave, so a flow turns all the others into text.

/** A stretch of the page, kept as bytes so that it is never decoded. */
export interface PageText {
  readonly kind: 'page';
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** A string here is markup already. */
export type Text = string | PageText;

/** Content whose place depends on the rest of the page. A subscription's content is its fallback. */
export interface Directive {
  readonly kind: 'once' | 'publish' | 'subscribe';
  readonly key: string;
  readonly content: Tree;
  /** The ledger of its page, which counts its work even where a plugin makes a string of it. */
  readonly ledger?: Ledger;
  /** How many of its channel's leaves a subscription has shown already, if it has shown the channel at all. */
  readonly shown?: number;
}

/** A plugin's code that runs when the flow reaches it, and so in reading order. */
export interface Callback {
  readonly kind: 'callback';
  /** `flow` is the same object for all the callbacks of one flow. */
  run(flow: object): CallbackResult;
  /** Gives a comment that stands for the callback in a string. */
  toMarker(): string;
}

export type CallbackResult = { readonly kind: 'inPlace' | 'inHead'; readonly output: Tree } | RestRequest;

/** Asks for what follows, up to the end of a region or an article. What `rewrite` gives takes its place. */
export interface RestRequest {
  readonly kind: 'withRest';
  readonly region: Extent | undefined;
  rewrite(rest: RestText): Tree;
}

export interface RestText {
  readonly text: string;
  readonly holdsRawBytes: boolean;
  /** The rest is past a limit, so `text` is empty. */
  readonly isCut: boolean;
}

export type Leaf = Text | Directive | Callback;

/** Finished output: its `parts` in order, and then its `tail`. */
export interface Tree {
  readonly kind: 'markup';
  readonly parts: readonly (Leaf | Tree)[] | undefined;
  readonly tail: string;
  /** About the length of its text. */
  readonly size: number;
  readonly provenance: Provenance | undefined;
  forEachLeaf(visit: (leaf: Leaf) => void): void;
}

/** The place of a call that is still running. */
export interface Pending {
  readonly kind: 'pending';
  /** Its output, once it is finished. */
  output?: Tree;
  /** What can be written before then: finished output, around calls that may be deferred. */
  shell?: readonly (Tree | Pending)[];
  /** Is set if the call has run out of time, so that a placeholder may stand for it. */
  deferral?: Deferral;
}

export interface Deferral {
  /** Gives undefined if the call has no placeholder that can be shown now. */
  placeholder(): string | undefined;
  readonly output: Promise<Tree>;
}

/** Keeps what follows it from leaving, until whoever put it in the list takes it out. */
export const HOLD = { kind: 'hold' } as const;

export type Content = Leaf | Tree | Pending | typeof HOLD;

/** Takes finished text. */
export interface Writer {
  text(markup: string): void;
  page(source: Source, start: number, end: number): void;
  /** It wants no more for now. */
  readonly isFull?: boolean;
}

export function isText(content: Content): content is Text {
  return typeof content === 'string' || content.kind === 'page';
}

export function isDirective<Kind extends Directive['kind']>(
  content: Content,
  kind: Kind,
): content is Directive & { kind: Kind } {
  return typeof content !== 'string' && content.kind === kind;
}

export function childrenOf({ parts = [], tail }: Tree): readonly Content[] {
  return tail ? [...parts, tail] : parts;
}

export function leavesOf(tree: Tree): Leaf[] {
  const leaves: Leaf[] = [];
  tree.forEachLeaf((leaf) => leaves.push(leaf));
  return leaves;
}

export function sizeOf(content: Content): number {
  if (typeof content === 'string') return content.length;
  if (content.kind === 'page') return content.end - content.start;
  if (content.kind === 'markup') return content.size;
  if (content.kind === 'pending') return content.output?.size ?? 0;
  if (content.kind === 'hold') return 0;
  return content.kind === 'callback' ? 1 : content.content.size + 1;
}
