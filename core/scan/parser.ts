import type { Codec } from '../source/encoding/codec.js';
import type { Source } from '../source/source.js';
import { Window } from '../source/window.js';
import { AttributeTags, type ParseValue } from './attribute-tags.js';
import { Copies } from './copies/copies.js';
import { Extents } from './elements/extents.js';
import { Regions } from './elements/regions.js';
import type { Selector } from './elements/selectors.js';
import { CodeSamples } from './pairing/code-samples.js';
import { Overlaps } from './pairing/overlaps.js';
import { Pairer } from './pairing/pairer.js';
import { Paragraphs } from './pairing/paragraphs.js';
import type { Grammar } from './reading/grammar.js';
import { RawBodies } from './reading/raw-bodies.js';
import { Scanner } from './scanner.js';
import { EMPTY_SETTING } from './tokens/setting.js';
import type { Span, Token } from './tokens/token.js';

export interface ParseOptions {
  readonly grammar: Grammar;
  readonly bodyBytes: number;
  readonly within?: readonly Selector[];
  readonly seal?: string;
  readonly isTemplate?: boolean;
  /** Whether the template is the body of a tag in a page, and so was typed by an editor. */
  readonly isPageBody?: boolean;
  /** Whether the source is an attribute's value, in which `<` is text. */
  readonly inAttribute?: boolean;
  /** Whether to count lines in a stream, which costs time. Otherwise only offsets are known after the first chunk. */
  readonly countsLines?: boolean;
}

/** A span of the page whose tags are all paired. */
export interface Parsed extends Span {
  readonly warnings: readonly Token[];
}

export const TAGS_PER_READ = 256;

/** Connects the stages that turn bytes into paired tags. */
export class Parser {
  readonly #window: Window;
  readonly #scanner: Scanner;
  readonly #paragraphs: Paragraphs | undefined;
  readonly #samples: CodeSamples | undefined;
  readonly #pairer: Pairer;
  #settled: number;
  /** Before this offset only the pairer waits, and it reads nothing until a closer comes. */
  #passed = 0;
  #unread: Source | undefined;
  #current: Source | undefined;
  /** The spans that are ready, in reverse order. */
  #ready: Parsed[] = [];
  #final = false;

  constructor(options: ParseOptions, start = 0) {
    const { grammar, bodyBytes, within, seal, isTemplate, inAttribute, countsLines } = options;
    const isTyped = !isTemplate || options.isPageBody === true;
    this.#settled = start;
    this.#window = new Window(countsLines, bodyBytes);
    const overlaps =
      grammar.hasGuards && isTyped && !inAttribute ? new Overlaps(grammar, (at) => this.#sourceFrom(at)) : undefined;
    this.#pairer = new Pairer(bodyBytes, this.#window, overlaps);
    this.#samples = grammar.hasGuards ? new CodeSamples(this.#pairer, bodyBytes) : undefined;
    const next = this.#samples ?? this.#pairer;
    this.#paragraphs = grammar.shedsParagraphs ? new Paragraphs(next, grammar, bodyBytes) : undefined;
    const extents = new Extents();
    if (inAttribute) extents.setting = { ...EMPTY_SETTING, inAttribute };
    const watcher = within && new Regions(within, extents);
    const inner = inAttribute ? null : grammar.ofAttributes;
    const parseValue: ParseValue = (value, grammar) =>
      parseWhole(value, { grammar, bodyBytes, seal: grammar === inner ? seal : undefined, inAttribute: true });
    const readsCopies = !inAttribute && !isTemplate && (inner ?? grammar.ofCopies) !== null;
    this.#scanner = new Scanner(this.#paragraphs ?? next, {
      grammar,
      seal,
      isTemplate,
      isTyped,
      extents,
      watcher,
      attributeTags: inner ? new AttributeTags(inner, parseValue) : undefined,
      copies: readsCopies ? new Copies(grammar, seal, parseValue) : undefined,
      rawBodies: grammar.hasRawBodies ? new RawBodies(grammar, bodyBytes) : undefined,
      // Only a region, a paragraph or a guard waits for ordinary markup to end it.
      isSettled: () =>
        !extents.setting.region?.element &&
        !this.#paragraphs?.isInParagraph &&
        (!this.#samples || (this.#samples.isIdle && this.#pairer.isIdle)),
    });
    this.#scanner.position = start;
  }

  /** Whether `read` has more to return from the bytes so far. */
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

  /** Sets the input. `source` must hold every byte from the end of the last result on. */
  use(source: Source, final: boolean): this {
    this.#unread = source;
    this.#final = final;
    return this;
  }

  /** Returns the next span. Short spans let their tokens die young, which spares the garbage collector. */
  read(maxTags = Number.POSITIVE_INFINITY): Parsed {
    const parsed = this.#ready.pop() ?? this.#parse(maxTags);
    if (parsed.start >= parsed.source.base) return parsed;
    this.#ready = splitBySource(parsed, this.#window).reverse();
    return this.read();
  }

  #sourceFrom(offset: number): Source {
    return this.#current && offset >= this.#current.base ? this.#current : this.#window.reachBack(offset);
  }

  #parse(maxTags: number): Parsed {
    const source = this.#unread ?? this.#window.source;
    this.#current = source;
    const start = this.#settled;
    const isDone = this.#pairer.hidesRest || this.#scanner.scan(source, this.#final, maxTags);
    const final = isDone && this.#final;
    if (isDone) this.#unread = undefined;
    const scanned = final ? source.end : this.#scanner.holdFrom;
    const shed = this.#paragraphs?.settle(source, scanned, final) ?? scanned;
    this.#passed = this.#samples?.settle(shed, final) ?? shed;
    const paired = this.#pairer.settle(this.#passed, final);
    const nodes = this.#pairer.takeNodes();
    // An escaped tag includes one bracket that the scanner has not reached yet.
    this.#settled = Math.max(start, paired, nodes.at(-1)?.end ?? 0);
    return { source, start, end: this.#settled, nodes, warnings: this.#pairer.takeWarnings() };
  }
}

export function parseWhole(source: Source, options: ParseOptions): Parsed {
  return new Parser(options, source.base).use(source, true).read();
}

/** Splits a span that starts in bytes that the window set aside, so that each part's text is in one source. */
function splitBySource({ start, end, nodes, warnings }: Parsed, window: Window): Parsed[] {
  const parts: Parsed[] = [];
  let from = start;
  let taken = 0;
  do {
    const source = window.partAt(from);
    const isLast = end <= source.end || source === window.source;
    const first = taken;
    while (taken < nodes.length && (isLast || nodes[taken].start < source.end)) taken++;
    const to = isLast ? end : Math.max(source.end, nodes[taken - 1]?.end ?? 0);
    parts.push({
      source,
      start: from,
      end: to,
      nodes: nodes.slice(first, taken),
      warnings: parts.length > 0 ? [] : warnings,
    });
    from = to;
  } while (from < end || taken < nodes.length);
  return parts;
}
