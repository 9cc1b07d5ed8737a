import { concat } from '../source/bytes.js';
import { readKeepingBytes } from '../source/raw-bytes.js';
import { Source } from '../source/source.js';
import { Exit } from './exit.js';
import type { PageText, Writer } from './leaves.js';

/**
 * An exit that writes to a string. The string may later be joined to other text or cut, so each `<` of the page at a
 * seam or at the end becomes `&lt;`.
 */
export class StringExit extends Exit {
  readonly #decoder: Decoder;

  /** With `keepsRawBytes`, each byte that is invalid UTF-8 becomes a stand-in character. */
  constructor(keepsRawBytes = false) {
    const decoder = new Decoder(keepsRawBytes);
    super(decoder);
    this.#decoder = decoder;
  }

  get hasRawBytes(): boolean {
    return this.#decoder.hasRawBytes;
  }

  finish(): string {
    if (this.isOpen) this.closeSeam();
    this.#decoder.decodeRun();
    return this.#decoder.output;
  }

  protected override closeSeam(): void {
    this.#decoder.decodeRun(true);
  }
}

/** Decodes one range of the page to a string. */
export function stringOf(text: PageText): string {
  const exit = new StringExit();
  exit.write(text);
  return exit.finish();
}

/** Decodes each contiguous run of the page as a whole, since a chunk may end inside a character. */
class Decoder implements Writer {
  output = '';
  hasRawBytes = false;
  readonly #keepsRawBytes: boolean;
  #run: PageText[] = [];

  constructor(keepsRawBytes: boolean) {
    this.#keepsRawBytes = keepsRawBytes;
  }

  text(markup: string): void {
    this.decodeRun();
    this.output += markup;
  }

  page(source: Source, start: number, end: number): void {
    const last = this.#run.at(-1);
    if (last && !source.continues(last.source, last.end, start)) this.decodeRun();
    this.#run.push({ kind: 'page', source, start, end });
  }

  decodeRun(escapesLast = false): void {
    if (this.#run.length === 0) return;
    const { source, start, end } = this.#run.length === 1 ? this.#run[0] : joined(this.#run);
    this.#run = [];
    const read = this.#keepsRawBytes ? readKeepingBytes(source, start, end) : undefined;
    const text = read?.text ?? source.text(start, end);
    this.hasRawBytes ||= read?.hasRawBytes === true;
    this.output += escapesLast && text.endsWith('<') ? `${text.slice(0, -1)}&lt;` : text;
  }
}

function joined(run: readonly PageText[]): PageText {
  const join = (field: 'bytes' | 'view') =>
    concat(run.map(({ source, start, end }) => source[field].subarray(start - source.base, end - source.base)));
  const { codec } = run[run.length - 1].source;
  const bytes = join('bytes');
  const source = new Source(bytes, codec.createMasker ? join('view') : bytes, 0, codec);
  return { kind: 'page', source, start: 0, end: bytes.length };
}
