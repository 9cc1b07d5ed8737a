import { LESS_THAN } from '../../source/bytes.js';
import type { Source } from '../../source/source.js';
import type { Writer } from '../leaves.js';

/** Keeps a `<` of the page from making a tag with what comes to follow it, as in `1 <<query name="q">`. */
export class Seams implements Writer {
  readonly #next: Writer;
  /** The offset after that `<`, or -1. */
  #openAt = -1;

  constructor(next: Writer) {
    this.#next = next;
  }

  text(markup: string): void {
    if (markup === '') return;
    if (this.#openAt >= 0) this.#close(markup[0]);
    this.#next.text(markup);
  }

  page(source: Source, start: number, end: number): void {
    const { view, base } = source;
    if (this.#openAt >= 0 && this.#openAt !== start) this.#close(String.fromCharCode(view[start - base]));
    this.#openAt = view[end - 1 - base] === LESS_THAN ? end : -1;
    this.#next.page(source, start, end);
  }

  /** The `<` may have been sent already, so it can't become `&lt;`. */
  #close(first: string): void {
    this.#openAt = -1;
    if (/[a-z/!?]/i.test(first)) this.#next.text('<!---->');
  }
}
