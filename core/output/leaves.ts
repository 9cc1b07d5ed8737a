import type { Extent } from '../scan/tokens/setting.js';
import type { Source } from '../source/source.js';
import type { Ledger } from './ledger.js';
import type { Provenance } from './provenance.js';

// These types are the kinds of content in output. Only text can be sent, so a flow turns all other kinds into text.

/** A range of the page, kept as bytes so that it need not be decoded. */
export interface PageText {
  readonly kind: 'page';
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Output that can be sent. A string is markup that needs no further escaping. */
export type Text = string | PageText;

/** Content whose place depends on the rest of the page. A subscription's content is its fallback. */
export interface Directive {
  readonly kind: 'once' | 'publish' | 'subscribe';
  readonly key: string;
  readonly content: Tree;
  /** The ledger of the directive's page, which counts its work even when a plugin converts it to a string. */
  readonly ledger?: Ledger;
  /**
   * The number of its channel's leaves that a subscription has shown, or undefined if it has not shown the channel yet.
   */
  readonly shown?: number;
}

/** A plugin's code that runs when the flow reaches it, and so in reading order. */
export interface Callback {
  readonly kind: 'callback';
  /** `flow` is the same object for all the callbacks of one flow. */
  run(flow: object): CallbackResult;
  /** Returns an HTML comment that represents the callback in a string. */
  toMarker(): string;
}

export type CallbackResult = { readonly kind: 'inPlace' | 'inHead'; readonly output: Tree } | RestRequest;

/**
 * A request for the markup that follows, up to the end of a region or an article. The result of `rewrite` replaces that
 * markup.
 */
export interface RestRequest {
  readonly kind: 'withRest';
  readonly region: Extent | undefined;
  rewrite(rest: RestText): Tree;
}

export interface RestText {
  readonly text: string;
  readonly hasRawBytes: boolean;
  /** The rest is past a limit, so `text` is empty. */
  readonly isCut: boolean;
}

export type Leaf = Text | Directive | Callback;

/** Finished output: its `parts` in order, and then its `tail`. */
export interface Tree {
  readonly kind: 'markup';
  readonly parts: readonly (Leaf | Tree)[] | undefined;
  readonly tail: string;
  /** The approximate length of the text. */
  readonly size: number;
  readonly provenance: Provenance | undefined;
  forEachLeaf(visit: (leaf: Leaf) => void): void;
}

/** The position of a call that is still running. */
export interface Pending {
  readonly kind: 'pending';
  /** The call's output, once it is finished. */
  output?: Tree;
  /** The content that can be written before the call finishes: finished output, around calls that may be deferred. */
  shell?: readonly (Tree | Pending)[];
  /** Present if the call has run out of time, so that a placeholder may replace it. */
  deferral?: Deferral;
}

export interface Deferral {
  /** Returns undefined if the call has no placeholder that can be shown at this point. */
  placeholder(): string | undefined;
  readonly output: Promise<Tree>;
}

/** A part that keeps all later output from being sent, until the code that inserted it removes it. */
export const HOLD = { kind: 'hold' } as const;

export type Content = Leaf | Tree | Pending | typeof HOLD;

/** A destination for finished text. */
export interface Writer {
  text(markup: string): void;
  page(source: Source, start: number, end: number): void;
  /** The writer asks for no more text for the time being (backpressure). */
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
