import type { SyntaxRules } from '../tokens/syntax.js';
import type { Span, Token } from '../tokens/token.js';

export class OpenTag {
  readonly token: Token;
  /** The token's index in the pairer's list of nodes. */
  index: number;
  /** The nearest open tag of the same name and syntax before it. */
  previous: OpenTag | undefined = undefined;
  /** The nearest `verbatim` at or before this tag. No closer matches an opener before the barrier. */
  barrier: OpenTag | undefined;
  isOpen = true;
  /** Tags are indexed only when a closer or a marker needs more than the newest open tag. */
  isIndexed = false;
  /** How many closers the tag waits for. Only a sentinel (see `sentinelFor`) waits for more than one. */
  readonly closers: number;
  /** An inner tag of the same name that looks like prose, and took a closer which may belong to this tag. */
  rival: { readonly token: Token; readonly body: Span } | undefined = undefined;

  constructor(token: Token, index: number, closers: number, outer: OpenTag | undefined) {
    this.token = token;
    this.index = index;
    this.closers = closers;
    this.barrier = token.traits ? outer?.barrier : this;
  }
}

/** The stack of tags that wait for a closer. Every operation takes constant time, however many tags there are. */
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

  get newest(): OpenTag | undefined {
    return this.#bottom < this.#stack.length ? this.#stack[this.#stack.length - 1] : undefined;
  }

  /** Whether an open tag may yet turn its body into plain text. */
  get mayEscape(): boolean {
    return this.#escapes > 0;
  }

  push(token: Token, index: number, closers = 1): void {
    if (token.bracketBefore || !token.traits) this.#escapes++;
    this.#stack.push(new OpenTag(token, index, closers, this.newest));
  }

  newestBefore(offset: number): OpenTag | undefined {
    let at = this.#stack.length - 1;
    while (at >= this.#bottom && this.#stack[at].token.at >= offset) at--;
    return at >= this.#bottom ? this.#stack[at] : undefined;
  }

  find(closer: Token): OpenTag | undefined {
    const top = this.newest;
    if (!top || (top.token.label === closer.label && top.token.syntax === closer.syntax)) return top;
    return this.findIndexed(closer);
  }

  /** Works like `find`, but also sets the result's `previous`. */
  findIndexed(closer: Token): OpenTag | undefined {
    const top = this.newest;
    this.#indexAll();
    const match = this.#indexFor(closer).newest.get(closer.label);
    return match?.isOpen && !(top?.barrier?.isOpen && top.barrier.token.at > match.token.at) ? match : undefined;
  }

  /** Returns whether an open tag divides its body at this marker. */
  declares(marker: Token): boolean {
    this.#indexAll();
    return (this.#indexFor(marker).sections.get(marker.label) ?? 0) > 0;
  }

  pop(): OpenTag {
    const entry = this.#stack.pop() as OpenTag;
    this.#remove(entry);
    return entry;
  }

  shift(): void {
    this.#remove(this.#stack[this.#bottom++]);
    if (this.#bottom * 16 < this.#stack.length) return;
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

  #indexAll(): void {
    let from = this.#stack.length;
    while (from > this.#bottom && !this.#stack[from - 1].isIndexed) from--;
    for (const entry of this.#stack.slice(from)) {
      const { newest } = this.#indexFor(entry.token);
      entry.previous = newest.get(entry.token.label);
      entry.isIndexed = true;
      newest.set(entry.token.label, entry);
      this.#countSections(entry.token, 1);
    }
  }

  #remove(entry: OpenTag): void {
    const { token, previous } = entry;
    entry.isOpen = false;
    if (token.bracketBefore || !token.traits) this.#escapes--;
    if (!entry.isIndexed) return;
    const { newest } = this.#indexFor(token);
    this.#countSections(token, -1);
    if (newest.get(token.label) !== entry) return;
    if (previous?.isOpen) newest.set(token.label, previous);
    else newest.delete(token.label);
  }

  #countSections(token: Token, change: number): void {
    if (token.isMisplaced) return;
    for (const name of token.traits?.sections ?? []) {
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
