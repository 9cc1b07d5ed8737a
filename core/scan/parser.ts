import type { Codec } from '../source/encoding/codec.js';
import type { Source } from '../source/source.js';
import { Window } from '../source/window.js';
import { AttributeTags } from './attribute-tags.js';
import { Enclosures } from './elements/enclosures.js';
import { Regions } from './elements/regions.js';
import type { Selector } from './elements/selectors.js';
import { Pairer } from './pairing/pairer.js';
import { Paragraphs } from './pairing/paragraphs.js';
import { Samples } from './pairing/samples.js';
import type { Grammar } from './reading/grammar.js';
import { RawBodies } from './reading/raw-bodies.js';
import { Scanner } from './scanner.js';
import { BARE } from './tokens/setting.js';
import type { Span, Token } from './tokens/token.js';

export interface ParseOptions {
  readonly grammar: Grammar;
  readonly bodyBytes: number;
  readonly within?: readonly Selector[];
  readonly seal?: string;
  readonly isTemplate?: boolean;
  /** The source is an attribute's value, in which `<` is text. */
  readonly inAttribute?: boolean;
  /** Costs time in a stream, which otherwise knows only offsets after its first chunk. */
  readonly countsLines?: boolean;
}

/** A stretch of the page whose tags are all paired. */
export interface Parsed extends Span {
  readonly warnings: readonly Token[];
}

export const TAGS_PER_READ = 256;

/** Joins the stages from bytes to paired tags. */
export class Parser {
  readonly #window: Window;
  readonly #scanner: Scanner;
  readonly #paragraphs: Paragraphs | undefined;
  readonly #samples: Samples | undefined;
  readonly #pairer: Pairer;
  #settled: number;
  /** Before this offset only the pairer waits, and it reads nothing until a closer comes. */
  #passed = 0;
  #unread: Source | undefined;
  /** Stretches that are ready, the last first. */
  #ready: Parsed[] = [];
  #final = false;

  constructor({ grammar, bodyBytes, within, seal, isTemplate, inAttribute, countsLines }: ParseOptions, start = 0) {
    this.#settled = start;
    this.#window = new Window(countsLines, bodyBytes);
    this.#pairer = new Pairer(bodyBytes, this.#window);
    this.#samples = grammar.hasGuards ? new Samples(this.#pairer, bodyBytes) : undefined;
    const next = this.#samples ?? this.#pairer;
    this.#paragraphs = grammar.shedsParagraphs ? new Paragraphs(next, grammar, bodyBytes) : undefined;
    const enclosures = new Enclosures();
    if (inAttribute) enclosures.setting = { ...BARE, inAttribute };
    const watcher = within && new Regions(within, enclosures);
    const inner = inAttribute ? null : grammar.ofAttributes;
    const attributeTags = inner
      ? new AttributeTags(inner, (value) => parseWhole(value, { grammar: inner, bodyBytes, seal, inAttribute: true }))
      : undefined;
    this.#scanner = new Scanner(this.#paragraphs ?? next, {
      grammar,
      seal,
      isTemplate,
      enclosures,
      watcher,
      attributeTags,
      rawBodies: grammar.hasRawBodies ? new RawBodies(grammar, bodyBytes) : undefined,
      // Only a region, a paragraph or a guard waits for ordinary markup to end it.
      isSettled: () =>
        !enclosures.setting.region?.element &&
        !this.#paragraphs?.isInParagraph &&
        (!this.#samples || (this.#samples.isIdle && this.#pairer.isIdle)),
    });
    this.#scanner.position = start;
  }

  /** Whether `read` has more to give from the bytes at hand. */
  get hasMore(): boolean {
    return this.#unread !== undefined || this.#ready.length > 0;
  }

  write(chunk: Uint8Array, codec: Codec, final: boolean): void {
    this.#window.useCodec(codec);
    // A sealed guard in a comment is settled before the scanner has passed it.
    const keepFrom = Math.min(this.#settled, this.#scanner.holdFrom);
    const window = this.#window;
    this.use(this.#pairer.hidesRest ? window.source : window.append(chunk, keepFrom, this.#passed), final);
  }

  /** `source` holds all from the end of the last result. */
  use(source: Source, final: boolean): this {
    this.#unread = source;
    this.#final = final;
    return this;
  }

  /** The next stretch. Short ones let their tokens die young, which spares the garbage collector. */
  read(maxTags = Number.POSITIVE_INFINITY): Parsed {
    const parsed = this.#ready.pop() ?? this.#parse(maxTags);
    if (parsed.start >= parsed.source.base) return parsed;
    this.#ready = inParts(parsed, this.#window).reverse();
    return this.read();
  }

  #parse(maxTags: number): Parsed {
    const source = this.#unread ?? this.#window.source;
    const start = this.#settled;
    const isDone = this.#pairer.hidesRest || this.#scanner.scan(source, this.#final, maxTags);
    const final = isDone && this.#final;
    if (isDone) this.#unread = undefined;
    const scanned = final ? source.end : this.#scanner.holdFrom;
    const shed = this.#paragraphs?.settle(source, scanned, final) ?? scanned;
    this.#passed = this.#samples?.settle(shed, final) ?? shed;
    const paired = this.#pairer.settle(this.#passed, final);
    const nodes = this.#pairer.takeNodes();
    // An escaped tag takes one bracket that the scanner has yet to pass.
    this.#settled = Math.max(start, paired, nodes.at(-1)?.end ?? 0);
    return { source, start, end: this.#settled, nodes, warnings: this.#pairer.takeWarnings() };
  }
}

export function parseWhole(source: Source, options: ParseOptions): Parsed {
  return new Parser(options, source.base).use(source, true).read();
}

/** Cuts a stretch that starts in what was set aside, so that the text of each piece is in one source. */
function inParts({ start, end, nodes, warnings }: Parsed, window: Window): Parsed[] {
  const pieces: Parsed[] = [];
  let from = start;
  let taken = 0;
  do {
    const source = window.partAt(from);
    const isLast = end <= source.end || source === window.source;
    const first = taken;
    while (taken < nodes.length && (isLast || nodes[taken].start < source.end)) taken++;
    const to = isLast ? end : Math.max(source.end, nodes[taken - 1]?.end ?? 0);
    pieces.push({
      source,
      start: from,
      end: to,
      nodes: nodes.slice(first, taken),
      warnings: pieces.length > 0 ? [] : warnings,
    });
    from = to;
  } while (from < end || taken < nodes.length);
  return pieces;
}
