import { type Html, html, type Output, type Tag } from '../../core/index.js';

/** The notes of one article: how many it has so far, and those that no list has shown yet. */
export class NoteList {
  #count = 0;
  #items: Html[] = [];

  get nextNumber(): number {
    return this.#count + 1;
  }

  add(item: Html): void {
    this.#count++;
    this.#items.push(item);
  }

  /** Nothing, if no note is waiting. */
  show(inOrder: Tag['inOrder'], label: string, title?: string): Output {
    if (this.#items.length === 0) return undefined;
    const first = this.nextNumber - this.#items.length;
    const caption = title && html`<p class="footnotes-title">${title}</p>`;
    return html`<section class="footnotes" role="doc-endnotes" aria-label="${label}">${caption}<ol start="${first > 1 && first}">${this.#take(inOrder)}</ol></section>`;
  }

  /** Writing a note reaches the notes inside it, which then join the same list. */
  #take(inOrder: Tag['inOrder']): Output {
    const items = this.#items.splice(0);
    return items.length > 0 && [items, inOrder(() => this.#take(inOrder))];
  }
}
