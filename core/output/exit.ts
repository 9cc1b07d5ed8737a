import { LESS_THAN } from '../source/bytes.js';
import type { Source } from '../source/source.js';
import type { Text, Writer } from './leaves.js';

const STARTS_TAG = /[a-z/!?]/i;

/**
 * Writes all of a flow's text to its writer. It keeps a `<` of the page from forming a tag with the output that follows
 * it, as in `1 <<query name="q">`. The point where two such texts meet is called a seam.
 */
export class Exit {
  readonly #writer: Writer;
  /** The source of the last text, if that ended in a `<` of the page. */
  #openSource: Source | undefined;
  #openAt = 0;

  constructor(writer: Writer) {
    this.#writer = writer;
  }

  get isFull(): boolean {
    return this.#writer.isFull === true;
  }

  /** Whether the last text ended in a `<` of the page. */
  get isOpen(): boolean {
    return this.#openSource !== undefined;
  }

  write(text: Text): void {
    if (typeof text === 'string') this.text(text);
    else this.page(text.source, text.start, text.end);
  }

  text(markup: string): void {
    if (markup === '') return;
    if (this.#openSource) this.#join(markup[0]);
    this.#writer.text(markup);
  }

  page(source: Source, start: number, end: number): void {
    const { view, base } = source;
    const open = this.#openSource;
    if (open && !source.continues(open, this.#openAt, start)) this.#join(String.fromCharCode(view[start - base]));
    this.#openSource = view[end - 1 - base] === LESS_THAN ? source : undefined;
    this.#openAt = end;
    this.#writer.page(source, start, end);
  }

  /**
   * Separates the texts with an empty comment, because the `<` may have been sent already and so can't become `&lt;`.
   */
  protected closeSeam(next: string): void {
    if (STARTS_TAG.test(next)) this.#writer.text('<!---->');
  }

  #join(next: string): void {
    this.#openSource = undefined;
    this.closeSeam(next);
  }
}
