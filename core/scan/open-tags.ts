import { VERBATIM } from './grammar.js';
import type { SyntaxRules } from './syntax.js';
import type { Token } from './token.js';

export interface OpenTag {
  readonly token: Token;
  /** Its place in the pairer's list. */
  index: number;
  /** The nearest open tag of the same name and syntax before it. */
  previous: OpenTag | undefined;
  /** The nearest `verbatim` at or before it, which no closer reaches past. */
  barrier: OpenTag | undefined;
  isOpen: boolean;
}

/** The tags that wait for a closer. Every operation takes constant time, however many there are. */
export class OpenTags {
  #stack: OpenTag[] = [];
  #bottom = 0;
  #escapes = 0;
  readonly #bySyntax = new Map<
    SyntaxRules | undefined,
    { newest: Map<string, OpenTag>; sections: Map<string, number> }
  >();

  get oldest(): OpenTag | undefined {
    return this.#bottom < this.#stack.length ? this.#stack[this.#bottom] : undefined;
  }

  /** Whether an open tag may yet turn its body into plain text. */
  get mayEscape(): boolean {
    return this.#escapes > 0;
  }

  push(token: Token, index: number): void {
    const { newest } = this.#indexFor(token);
    const barrier = this.#stack.at(-1)?.barrier;
    const entry: OpenTag = { token, index, previous: newest.get(token.label), barrier, isOpen: true };
    if (token.label === VERBATIM) entry.barrier = entry;
    newest.set(token.label, entry);
    this.#stack.push(entry);
    this.#count(token, 1);
  }

  find(closer: Token): OpenTag | undefined {
    const match = this.#indexFor(closer).newest.get(closer.label);
    const barrier = this.#stack.at(-1)?.barrier;
    return match?.isOpen && !(barrier?.isOpen && barrier.token.at > match.token.at) ? match : undefined;
  }

  /** Whether an open tag divides its body at this marker. */
  declares(marker: Token): boolean {
    return (this.#indexFor(marker).sections.get(marker.label) ?? 0) > 0;
  }

  pop(): OpenTag {
    const entry = this.#stack.pop() as OpenTag;
    this.#remove(entry);
    return entry;
  }

  shift(): void {
    this.#remove(this.#stack[this.#bottom++]);
    if (this.#bottom * 2 < this.#stack.length) return;
    this.#stack = this.#stack.slice(this.#bottom);
    this.#bottom = 0;
    // Links to expired tags would keep the whole stream in memory.
    for (const entry of this.#stack) {
      if (!entry.previous?.isOpen) entry.previous = undefined;
      if (!entry.barrier?.isOpen) entry.barrier = undefined;
    }
  }

  shiftIndexes(by: number): void {
    for (let at = this.#bottom; at < this.#stack.length; at++) this.#stack[at].index -= by;
  }

  #remove(entry: OpenTag): void {
    const { token, previous } = entry;
    const { newest } = this.#indexFor(token);
    entry.isOpen = false;
    this.#count(token, -1);
    if (newest.get(token.label) !== entry) return;
    if (previous?.isOpen) newest.set(token.label, previous);
    else newest.delete(token.label);
  }

  #count(token: Token, change: number): void {
    if (token.bracketBefore || token.label === VERBATIM) this.#escapes += change;
    for (const name of token.callable?.sections ?? []) {
      const { sections } = this.#indexFor(token);
      sections.set(name, (sections.get(name) ?? 0) + change);
    }
  }

  #indexFor({ syntax }: Token) {
    let index = this.#bySyntax.get(syntax);
    if (!index) {
      index = { newest: new Map(), sections: new Map() };
      this.#bySyntax.set(syntax, index);
    }
    return index;
  }
}
