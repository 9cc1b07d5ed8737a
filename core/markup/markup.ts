import { ignore } from '../common/promises.js';
import { type Callback, type Directive, type Leaf, type PageText, sizeOf, type Tree } from '../output/leaves.js';
import { Provenance } from '../output/provenance.js';
import { treeToString } from '../output/to-string.js';
import { splitAtRawBytes } from '../source/raw-bytes.js';
import type { Source } from '../source/source.js';

declare const brand: unique symbol;

/** Markup that is safe to put in a page. `html` and `raw` create it, and `String()` returns its text. */
export interface Html {
  readonly [brand]: true;
  toString(): string;
}

/** Finished or pending output. A string is markup that needs no further escaping. */
export type MarkupLike = string | Markup;

const PUBLISHES = Provenance.of({ publishes: true });

/** Output under construction: strings, page bytes, and holes that promises will fill. */
export class Markup implements Html, Tree {
  declare readonly [brand]: true;
  readonly kind = 'markup';
  trust: 'escaped' | 'raw' | 'json' = 'escaped';
  parts: (Leaf | Markup)[] | undefined = undefined;
  tail = '';
  provenance: Provenance | undefined = undefined;
  private partsSize = 0;
  private waits: Promise<void>[] | undefined = undefined;
  private whenSettled: Promise<void> | undefined = undefined;

  static of(content: MarkupLike): Markup {
    return typeof content === 'string' ? new Markup().add(content) : content;
  }

  /**
   * Creates markup with one hole. `draft` exposes the output that the promise will resolve to, unless something fails.
   */
  static later(content: PromiseLike<MarkupLike>, draft?: Draft): Markup {
    const markup = new Markup();
    const hole = new Hole(Promise.resolve(content), draft);
    markup.push(hole, 0);
    markup.waitFor(
      hole.awaited.then((value) => hole.add(value).settled()),
      hole,
    );
    return markup;
  }

  get pending(): boolean {
    return this.waits !== undefined;
  }

  get size(): number {
    return this.partsSize + this.tail.length;
  }

  /** This output as a plain string if it has no parts, since a string is cheaper to handle. */
  get simplified(): MarkupLike {
    return this.parts ? this : this.tail;
  }

  add(content: MarkupLike): this {
    if (typeof content === 'string') this.tail += content;
    else if (!content.parts) this.tail += content.tail;
    else if (content.parts.length > 0) this.nest(content, content);
    else this.inherit(content.provenance).tail += content.tail;
    return this;
  }

  /** Includes a provenance. This also sets `parts`, so that the markup is never reduced to a plain string. */
  inherit(provenance: Provenance | undefined): this {
    if (!provenance) return this;
    this.parts ??= [];
    this.provenance = (this.provenance ?? new Provenance()).include(provenance);
    return this;
  }

  addPage(source: Source, start: number, end: number): this {
    if (end > start) this.push({ kind: 'page', source, start, end }, end - start);
    return this;
  }

  addLeaf(leaf: PageText | Callback): this {
    this.push(leaf, sizeOf(leaf));
    return this;
  }

  addDirective(directive: Omit<Directive, 'content'>, markup: MarkupLike): this {
    const content = Markup.of(markup);
    this.nest({ ...directive, content }, content);
    return directive.kind === 'publish' ? this.inherit(PUBLISHES) : this;
  }

  /** Resolves when every hole is filled. Nothing may be added afterwards. */
  settled(): Promise<void> {
    this.whenSettled ??= Promise.all(this.waits ?? []).then(() => {
      this.waits = undefined;
    });
    return this.whenSettled;
  }

  /** Visits the leaves in order. It uses a loop rather than recursion, because plugins may nest markup to any depth. */
  forEachLeaf(visit: (leaf: Leaf) => void): void {
    const todo: (Leaf | Markup)[] = [this];
    for (let next = todo.pop(); next !== undefined; next = todo.pop()) {
      if (typeof next === 'string' || next.kind !== 'markup') visit(next);
      else {
        if (next.tail) todo.push(next.tail);
        if (next.parts) for (let at = next.parts.length - 1; at >= 0; at--) todo.push(next.parts[at]);
      }
    }
  }

  /** Returns a copy of finished output in which the stand-ins from `readKeepingBytes` are the original bytes again. */
  withRawBytes(): Markup {
    const output = new Markup().inherit(this.provenance);
    this.forEachLeaf((leaf) => {
      if (typeof leaf === 'string') {
        for (const part of splitAtRawBytes(leaf))
          typeof part === 'string' ? output.add(part) : output.addPage(part, 0, part.end);
      } else if ('content' in leaf) output.addDirective(leaf, (leaf.content as Markup).withRawBytes());
      else output.addLeaf(leaf);
    });
    return output;
  }

  toString(): string {
    if (!this.parts?.length) return this.tail;
    if (this.pending) {
      throw new TypeError(
        'This Html still waits for a promise or a nested tag. Await those before making it a string.',
      );
    }
    return treeToString(this);
  }

  toJSON(): string {
    return this.toString();
  }

  private nest(part: Directive | Markup, content: Markup): void {
    this.push(part, content.pending ? 0 : content.size || 1);
    if (content.pending) this.waitFor(content.settled(), content);
    else this.inherit(content.provenance);
  }

  private push(part: Leaf | Markup, size: number): void {
    this.parts ??= [];
    if (this.tail) this.parts.push(this.tail);
    this.parts.push(part);
    this.partsSize += this.tail.length + size;
    this.tail = '';
  }

  private waitFor(filled: Promise<void>, content: Markup): void {
    const counted = filled.then(() => {
      this.partsSize += content.size;
      this.inherit(content.provenance);
    });
    // Markup that is made and never used must not raise an unhandled rejection.
    counted.catch(ignore);
    this.waits ??= [];
    this.waits.push(counted);
  }
}

export interface Draft {
  readonly output: Markup | undefined;
}

/** A part that a promise will fill. */
export class Hole extends Markup {
  readonly awaited: Promise<MarkupLike>;
  readonly draft: Draft | undefined;

  constructor(awaited: Promise<MarkupLike>, draft: Draft | undefined) {
    super();
    this.awaited = awaited;
    this.draft = draft;
  }
}

export function isPending(content: MarkupLike): content is Markup & { pending: true } {
  return typeof content !== 'string' && content.pending;
}

export function provenanceOf(content: MarkupLike): Provenance | undefined {
  return typeof content === 'string' ? undefined : content.provenance;
}

/** Returns the output with the provenance of the values that it was built from. */
export function withProvenanceFrom(values: readonly unknown[], content: MarkupLike): MarkupLike {
  let output: Markup | undefined;
  for (const value of values.some(Array.isArray) ? values.flat(Number.POSITIVE_INFINITY) : values) {
    if (!(value instanceof Markup && value.provenance)) continue;
    output ??= new Markup().add(content);
    output.inherit(value.provenance);
  }
  return output ?? content;
}

/**
 * Applies `change` immediately if the output is finished, and otherwise once it is. The result keeps the provenance.
 */
export function whenSettled(content: MarkupLike, change: (content: MarkupLike) => MarkupLike): MarkupLike {
  const changed = () => withProvenanceFrom([content], change(content));
  return isPending(content) ? Markup.later(content.settled().then(changed)) : changed();
}
