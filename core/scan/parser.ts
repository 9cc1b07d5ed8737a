import type { Codec } from './encoding/codec.js';
import type { Grammar } from './grammar.js';
import { Regions } from './html/regions.js';
import type { Selector } from './html/selectors.js';
import { Pairer } from './pairer.js';
import { Paragraphs } from './paragraphs.js';
import { Scanner } from './scanner.js';
import type { Source } from './source.js';
import type { Span, Token } from './token.js';
import { Window } from './window.js';

export interface ParseOptions {
  readonly grammar: Grammar;
  readonly bodyBytes: number;
  readonly within?: readonly Selector[];
  readonly isTemplate?: boolean;
  /** Costs time in a stream, which otherwise knows only offsets after its first chunk. */
  readonly countsLines?: boolean;
}

/** A stretch of the page whose tags are all paired. */
export interface Parsed extends Span {
  readonly warnings: readonly Token[];
}

/** Joins the stages from bytes to paired tags. */
export class Parser {
  readonly #window: Window;
  readonly #scanner: Scanner;
  readonly #paragraphs: Paragraphs | undefined;
  readonly #pairer: Pairer;
  #settled = 0;

  constructor({ grammar, bodyBytes, within, isTemplate, countsLines }: ParseOptions) {
    this.#window = new Window(countsLines);
    this.#pairer = new Pairer(bodyBytes);
    this.#paragraphs = grammar.shedsParagraphs ? new Paragraphs(this.#pairer, grammar, bodyBytes) : undefined;
    this.#scanner = new Scanner(grammar, this.#paragraphs ?? this.#pairer, within && new Regions(within), isTemplate);
  }

  write(chunk: Uint8Array, codec: Codec, final: boolean): Parsed {
    this.#window.useCodec(codec);
    if (!this.#pairer.hidesRest) return this.read(this.#window.append(chunk, this.#settled), final);
    return { source: this.#window.source, start: this.#settled, end: this.#settled, nodes: [], warnings: [] };
  }

  /** `source` holds all from the end of the last result. */
  read(source: Source, final: boolean): Parsed {
    this.#scanner.scan(source, final);
    const scanned = final ? source.end : this.#scanner.holdFrom;
    const start = this.#settled;
    const paired = this.#pairer.settle(this.#paragraphs?.settle(source, scanned, final) ?? scanned, final);
    const nodes = this.#pairer.takeNodes();
    // An escaped tag takes one bracket that the scanner has yet to pass.
    this.#settled = Math.max(start, paired, nodes.at(-1)?.end ?? 0);
    return { source, start, end: this.#settled, nodes, warnings: this.#pairer.takeWarnings() };
  }
}
