import { type Leaf, type Leaves, leafSize } from '../leaves.js';

const MAX_COPIES = 7;

/** What has been published, by name. */
export class Channels {
  readonly #byKey = new Map<string, Leaf[]>();
  readonly #maxBytes: number;
  readonly #warn: (message: string) => void;
  #publishedSize = 0;
  #deliveredSize = 0;

  constructor(maxBytes: number, warn: (message: string) => void) {
    this.#maxBytes = maxBytes;
    this.#warn = warn;
  }

  publish(key: string, content: Leaves): void {
    const before = this.#publishedSize;
    this.#publishedSize += content.size + key.length;
    if (this.#publishedSize > this.#maxBytes) {
      if (before <= this.#maxBytes) this.#warn('misses content published past limits.subscribeBytes. Raise it.');
      return;
    }
    const channel = this.#byKey.get(key) ?? [];
    this.#byKey.set(key, channel);
    content.forEachLeaf((leaf) => {
      if (typeof leaf !== 'string' && leaf.kind === 'publish') this.publish(leaf.key, leaf.content);
      else channel.push(detached(leaf));
    });
  }

  /** Undefined if a subscription should show its fallback. */
  take(key: string): readonly Leaf[] | undefined {
    const limit = this.#maxBytes * (MAX_COPIES + 1);
    const published = this.#deliveredSize > limit ? undefined : this.#byKey.get(key);
    for (const leaf of published ?? []) this.#deliveredSize += leafSize(leaf);
    if (published && this.#deliveredSize > limit) {
      this.#warn('has copied too much content, so later ones show their fallback. Raise limits.subscribeBytes.');
    }
    return published;
  }
}

/** Published text outlives its chunk of the stream, and must not keep that chunk in memory. */
function detached(leaf: Leaf): Leaf {
  if (typeof leaf === 'string' || leaf.kind !== 'page') return leaf;
  return { ...leaf, source: leaf.source.copy(leaf.start, leaf.end) };
}
