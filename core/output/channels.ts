import { type Directive, isDirective, type Leaf, sizeOf, type Tree } from './leaves.js';
import type { Ledger } from './ledger.js';

const STEPS_PER_DELIVERY = 16;
const STEPS_PER_LEAF = 4;
const MAX_RELAYS = 16;

/** The state that the flows of one page share: the published content, by name, and the keys that `once` has seen. */
export class Channels {
  /** More content may be published while the flow is read, for example from inside a footnote. */
  expectsMore = false;
  readonly #ledger: Ledger;
  #published: Map<string, Leaf[]> | undefined;
  #seen: Set<string> | undefined;

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  isFirst(key: string): boolean {
    this.#seen ??= new Set();
    return this.#seen.size < this.#seen.add(key).size;
  }

  publish(key: string, content: Tree): void {
    if (!this.#ledger.publish(content.size + key.length)) return;
    this.#published ??= new Map();
    const channel = this.#published.get(key) ?? [];
    this.#published.set(key, channel);
    content.forEachLeaf((leaf) => {
      if (isDirective(leaf, 'publish')) this.publish(leaf.key, leaf.content);
      else channel.push(detached(leaf));
    });
  }

  /** Whether a subscription may show its channel. `relays` are the channels through which it was itself delivered. */
  mayDeliver(subscription: Directive, relays: readonly string[]): boolean {
    this.#ledger.joinPage(subscription.ledger);
    this.#ledger.work(STEPS_PER_DELIVERY);
    return !relays.includes(subscription.key) && relays.length < MAX_RELAYS && this.#ledger.mayCopy();
  }

  /** Returns the leaves that a subscription has not shown yet, or undefined if nothing is published under its name. */
  deliver(subscription: Directive): readonly Leaf[] | undefined {
    const leaves = this.#published?.get(subscription.key)?.slice(subscription.shown);
    if (!leaves) return undefined;
    this.#ledger.work(leaves.length * STEPS_PER_LEAF);
    this.#ledger.copy(leaves.reduce((size, leaf) => size + sizeOf(leaf), 0));
    return leaves;
  }
}

/** Copies page text, because published text outlives its chunk of the stream and must not keep that chunk in memory. */
function detached(leaf: Leaf): Leaf {
  if (typeof leaf === 'string' || leaf.kind !== 'page') return leaf;
  return { ...leaf, source: leaf.source.copy(leaf.start, leaf.end) };
}
