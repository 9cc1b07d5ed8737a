import type { Source } from '../source/source.js';
import { type Leaf, type Leaves, leafSize, type Marker, type Step, type Writer } from './leaves.js';
import { Channels } from './stages/channels.js';
import { Holds } from './stages/holds.js';
import { Seams } from './stages/seams.js';
import type { SpelledSteps } from './stages/spelled-steps.js';

/** What the assembler of a whole document is told. One that only makes a string leaves steps for that one. */
export interface DocumentRules {
  /** How much output may be held. */
  readonly maxBytes: number;
  /** How much of one stretch plugins may be given as strings, which they read without a pause. */
  readonly restBytes: number;
  readonly holdsHead: boolean;
  readonly spelled: SpelledSteps;
  /** About a subscription. */
  warn(message: string): void;
}

const FALLBACK_BYTES = 8 * 1024 * 1024;
const MAX_RELAYS = 16;

/** The last stage of the output: drops repeats of `once`, moves published content, and runs steps. */
export class Assembler implements Writer {
  readonly #holds: Holds;
  readonly #writer: Writer;
  readonly #rules: DocumentRules | undefined;
  readonly #maxBytes: number;
  #memory: { seen: Set<string>; channels: Channels } | undefined;
  #flow: object | undefined;
  /** All that follows the first open subscription. */
  #held: Leaf[] | undefined;
  #heldSize = 0;

  constructor(writer: Writer, rules?: DocumentRules) {
    this.#rules = rules;
    this.#maxBytes = rules?.maxBytes ?? FALLBACK_BYTES;
    this.#holds = new Holds(writer, this.#maxBytes, rules?.restBytes ?? 0, rules?.holdsHead === true);
    this.#writer = new Seams(this.#holds);
  }

  get isSubscribed(): boolean {
    return this.#held !== undefined;
  }

  /** What is written now would not leave. */
  get isHolding(): boolean {
    return this.isSubscribed || this.#holds.isHolding;
  }

  write(piece: string | Leaves): void {
    if (typeof piece === 'string') this.text(piece);
    else piece.forEachLeaf((leaf) => this.#route(leaf));
  }

  text(markup: string): void {
    if (this.#held || this.#rules?.spelled.isEmpty === false) this.#route(markup);
    else this.#writer.text(markup);
  }

  page(source: Source, start: number, end: number): void {
    if (this.#held) this.#route({ kind: 'page', source, start, end });
    else this.#writer.page(source, start, end);
  }

  end(): void {
    this.#release();
    this.#holds.end();
  }

  /** For output of the same document that goes elsewhere. It shares what `once` has seen, and what is published. */
  aside(piece: string | Leaves): string {
    return assembled(piece, (writer) => {
      const other = new Assembler(writer, this.#rules && { ...this.#rules, holdsHead: false });
      other.#memory = this.#shared;
      return other;
    });
  }

  get #shared() {
    this.#memory ??= { seen: new Set(), channels: new Channels(this.#maxBytes, (text) => this.#rules?.warn(text)) };
    return this.#memory;
  }

  #route(leaf: Leaf): void {
    if (isMarker(leaf, 'publish')) this.#shared.channels.publish(leaf.key, leaf.content);
    else if (this.#held || isMarker(leaf, 'subscribe')) this.#hold(leaf);
    else this.#emit(leaf, [], this.#writer);
  }

  #hold(leaf: Leaf): void {
    this.#held ??= [];
    this.#held.push(leaf);
    this.#heldSize += leafSize(leaf);
    if (this.#heldSize <= this.#maxBytes) return;
    this.#rules?.warn('stopped waiting, since more output than limits.subscribeBytes followed it. Raise that limit.');
    this.#release();
  }

  #release(): void {
    const held = this.#held ?? [];
    this.#held = undefined;
    this.#heldSize = 0;
    for (const leaf of held) this.#emit(leaf, [], this.#writer);
  }

  #emit(leaf: Leaf, delivering: string[], writer: Writer): void {
    if (typeof leaf === 'string') this.#emitText(leaf, writer);
    else if (leaf.kind === 'page') writer.page(leaf.source, leaf.start, leaf.end);
    else if (leaf.kind === 'step') this.#run(leaf, writer);
    else if (leaf.kind === 'subscribe') this.#deliver(leaf, delivering, writer);
    else if (leaf.kind === 'once' && !this.#shared.seen.has(leaf.key)) {
      this.#shared.seen.add(leaf.key);
      leaf.content.forEachLeaf((inner) => this.#emit(inner, delivering, writer));
    }
  }

  #emitText(markup: string, writer: Writer): void {
    const spelled = this.#rules?.spelled;
    if (!spelled || spelled.isEmpty) writer.text(markup);
    else
      for (const leaf of spelled.split(markup))
        typeof leaf === 'string' ? writer.text(leaf) : this.#emit(leaf, [], writer);
  }

  #run(step: Step, writer: Writer): void {
    const write = (output: Leaves, to: Writer) =>
      output.forEachLeaf((leaf) => (isMarker(leaf, 'publish') ? this.#route(leaf) : this.#emit(leaf, [], to)));
    const holds = this.#holds;
    if (!this.#rules) writer.text(step.spell());
    else {
      this.#flow ??= {};
      step.run({
        flow: this.#flow,
        write: (output) => write(output, writer),
        holdRest: (region, replace) => holds.holdRest(region, (rest) => write(replace(rest), holds)),
        writeInHead: (output) => write(output, holds.head ?? writer),
      });
    }
  }

  #deliver({ key, content }: Marker, delivering: string[], writer: Writer): void {
    const isLoop = delivering.includes(key) || delivering.length >= MAX_RELAYS;
    const published = isLoop ? undefined : this.#shared.channels.take(key);
    if (published) for (const leaf of published) this.#emit(leaf, [...delivering, key], writer);
    else content.forEachLeaf((leaf) => this.#emit(leaf, delivering, writer));
  }
}

/** Finished output as a string. */
export function assembled(piece: string | Leaves, open = (writer: Writer) => new Assembler(writer)): string {
  let text = '';
  const assembler = open({
    text: (more) => {
      text += more;
    },
    page: (source, start, end) => {
      text += source.text(start, end);
    },
  });
  assembler.write(piece);
  assembler.end();
  return text;
}

function isMarker<Kind extends Marker['kind']>(leaf: Leaf, kind: Kind): leaf is Marker & { kind: Kind } {
  return typeof leaf !== 'string' && leaf.kind === kind;
}
