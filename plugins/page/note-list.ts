import { type Html, html, type Output, type Tag } from '../../core/index.js';

/** Counts the notes of one article, and keeps those that no list has shown yet. */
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

  /** Returns the list of notes that have not been shown yet, or undefined if there are none. */
  show(inOrder: Tag['inOrder'], label: string, title?: string): Output {
    if (this.#items.length === 0) return undefined;
    const first = this.nextNumber - this.#items.length;
    const caption = title && html`<p class="footnotes-title">${title}</p>`;
    return html`<section class="footnotes" role="doc-endnotes" aria-label="${label}">${caption}<ol start="${first > 1 && first}">${this.#take(inOrder)}</ol></section>`;
  }

  /** Removes and returns the waiting notes. Writing a note runs the footnotes inside it, which join the same list. */
  #take(inOrder: Tag['inOrder']): Output {
    const items = this.#items.splice(0);
    return items.length > 0 && [items, inOrder(() => this.#take(inOrder))];
  }
}
