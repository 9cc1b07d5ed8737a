import type { Source } from '../source/source.js';
import type { Leaf, Leaves, Marker, Writer } from './leaves.js';
import { Seams } from './seams.js';

export interface AssemblerLimit {
  readonly bytes: number;
  warn(message: string): void;
}

/** The last stage of the output: drops repeats of `once`, and moves published content to its subscriptions. */
export class Assembler implements Writer {
  readonly #writer: Writer;
  readonly #limit: AssemblerLimit | undefined;
  #seen: Set<string> | undefined;
  #channels: Map<string, Leaf[]> | undefined;
  #publishedSize = 0;
  #deliveredSize = 0;
  /** All that follows the first open subscription. */
  #held: Leaf[] | undefined;
  #heldSize = 0;

  constructor(writer: Writer, limit?: AssemblerLimit) {
    this.#writer = new Seams(writer);
    this.#limit = limit;
  }

  write(piece: string | Leaves): void {
    if (typeof piece === 'string') this.text(piece);
    else piece.forEachLeaf((leaf) => this.#route(leaf));
  }

  text(markup: string): void {
    if (this.#held) this.#route(markup);
    else this.#writer.text(markup);
  }

  page(source: Source, start: number, end: number): void {
    if (this.#held) this.#route({ kind: 'page', source, start, end });
    else this.#writer.page(source, start, end);
  }

  end(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    this.#heldSize = 0;
    for (const leaf of held) this.#emit(leaf, []);
  }

  #route(leaf: Leaf): void {
    if (isMarker(leaf, 'publish')) this.#publish(leaf.key, leaf.content);
    else if (this.#held || isMarker(leaf, 'subscribe')) this.#hold(leaf);
    else this.#emit(leaf, []);
  }

  #hold(leaf: Leaf): void {
    this.#held ??= [];
    this.#held.push(leaf);
    this.#heldSize += leafSize(leaf);
    if (!this.#isPast(this.#heldSize, 0)) return;
    this.#limit?.warn('stopped waiting, since more output than limits.subscribeBytes followed it. Raise that limit.');
    this.end();
  }

  #publish(key: string, content: Leaves): void {
    const before = this.#publishedSize;
    this.#publishedSize += content.size + key.length;
    if (this.#isPast(this.#publishedSize, 0)) {
      if (!this.#isPast(before, 0)) this.#limit?.warn('misses content published past limits.subscribeBytes. Raise it.');
      return;
    }
    this.#channels ??= new Map();
    const channel = this.#channels.get(key) ?? [];
    this.#channels.set(key, channel);
    content.forEachLeaf((leaf) => {
      if (isMarker(leaf, 'publish')) this.#publish(leaf.key, leaf.content);
      else channel.push(detached(leaf));
    });
  }

  #emit(leaf: Leaf, delivering: string[]): void {
    if (typeof leaf === 'string') this.#writer.text(leaf);
    else if (leaf.kind === 'page') this.#writer.page(leaf.source, leaf.start, leaf.end);
    else if (leaf.kind === 'subscribe') this.#deliver(leaf, delivering);
    else if (leaf.kind === 'once' && !this.#seen?.has(leaf.key)) {
      this.#seen ??= new Set();
      this.#seen.add(leaf.key);
      leaf.content.forEachLeaf((inner) => this.#emit(inner, delivering));
    }
  }

  #deliver({ key, content }: Marker, delivering: string[]): void {
    const isLoop = delivering.includes(key) || delivering.length >= MAX_RELAYS;
    const published = isLoop || this.#isPast(this.#deliveredSize, MAX_COPIES) ? undefined : this.#channels?.get(key);
    if (!published) {
      content.forEachLeaf((leaf) => this.#emit(leaf, delivering));
      return;
    }
    const before = this.#deliveredSize;
    for (const leaf of published) this.#deliveredSize += leafSize(leaf);
    if (this.#isPast(this.#deliveredSize, MAX_COPIES) && !this.#isPast(before, MAX_COPIES)) {
      this.#limit?.warn('has copied too much content, so later ones show their fallback. Raise limits.subscribeBytes.');
    }
    const chain = [...delivering, key];
    for (const leaf of published) this.#emit(leaf, chain);
  }

  #isPast(size: number, copies: number): boolean {
    return size > (this.#limit?.bytes ?? FALLBACK_BYTES) * (copies + 1);
  }
}

const FALLBACK_BYTES = 8 * 1024 * 1024;
const MAX_COPIES = 7;
const MAX_RELAYS = 16;

function isMarker<Kind extends Marker['kind']>(leaf: Leaf, kind: Kind): leaf is Marker & { kind: Kind } {
  return typeof leaf !== 'string' && leaf.kind === kind;
}

function leafSize(leaf: Leaf): number {
  if (typeof leaf === 'string') return leaf.length;
  return leaf.kind === 'page' ? leaf.end - leaf.start : leaf.content.size + 1;
}

/** Published text outlives its chunk of the stream, and must not keep that chunk in memory. */
function detached(leaf: Leaf): Leaf {
  if (typeof leaf === 'string' || leaf.kind !== 'page') return leaf;
  return { ...leaf, source: leaf.source.copy(leaf.start, leaf.end) };
}
