import { fill, make } from './dom.js';
import { asNode } from './paint.js';

/** A native textarea, laid over a copy of its text that shows the highlighting, line numbers and problem marks. */
export class Editor {
  #copy = make('div', { class: 'copy', 'aria-hidden': 'true' });
  #area;
  #paint;
  #problems = [];
  #wasFocused = false;

  constructor(parent, label, paint) {
    this.#paint = paint;
    this.#area = make('textarea', {
      'aria-label': label,
      spellcheck: 'false',
      autocapitalize: 'off',
      autocorrect: 'off',
      oninput: () => this.draw(),
      onfocus: () => {
        this.#wasFocused = true;
      },
    });
    const sheet = make('div', { class: 'sheet source' }, this.#copy, this.#area);
    parent.append(make('div', { class: 'editor scroll' }, sheet));
  }

  get value() {
    return this.#area.value;
  }

  set value(text) {
    if (text !== this.value) this.#area.value = text;
    this.draw();
  }

  mark(problems) {
    this.#problems = problems;
    this.draw();
  }

  /**
   * Focuses the editor, at a position if one is given. `column` counts code points, but a textarea counts UTF-16 units.
   */
  focus(line, column = 1) {
    this.#area.focus({ preventScroll: true });
    if (!line) return;
    const lines = this.value.split('\n').slice(0, line);
    const offset = [...lines.slice(0, -1), [...lines.at(-1)].slice(0, column - 1).join('')].join('\n').length;
    this.#area.setSelectionRange(offset, offset);
    this.#reveal();
  }

  /** Inserts text at the caret, or on a new last line if the editor has never had the focus. */
  insert(text) {
    const atEnd = !this.#wasFocused;
    this.focus();
    if (atEnd) this.#area.setSelectionRange(this.value.length, this.value.length);
    // The user can undo execCommand, but not setRangeText.
    document.execCommand('insertText', false, atEnd ? `${/[^\n]$/.test(this.value) ? '\n' : ''}${text}\n` : text);
    this.#reveal();
  }

  draw() {
    const lines = [[]];
    for (const [text, kind] of this.#paint(this.value)) {
      for (const [at, part] of text.split('\n').entries()) {
        if (at > 0) lines.push([]);
        if (part) lines.at(-1).push(asNode([part, kind]));
      }
    }
    const rows = lines.map((nodes) => make('div', {}, nodes));
    for (const { line, severity } of this.#problems) rows[line - 1]?.classList.add(severity);
    fill(this.#copy, rows);
  }

  #reveal() {
    const line = this.value.slice(0, this.#area.selectionStart).split('\n').length;
    this.#copy.children[line - 1].scrollIntoView({ block: 'nearest' });
  }
}
