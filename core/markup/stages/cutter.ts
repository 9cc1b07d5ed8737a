import type { OrdinaryTag } from '../../scan/elements/element-watcher.js';
import { Follower } from '../../scan/follower.js';
import { utf8 } from '../../source/encoding/codec.js';
import type { Source } from '../../source/source.js';
import { type Text, type Writer, writeText } from '../leaves.js';

export interface CutRule {
  /** Gets the output before the cut. */
  readonly before: Writer;
  isCut(tag: OrdinaryTag, isEndTag: boolean): boolean;
  /** Gives what gets the output from the cut on. */
  onCut(): Writer;
}

/** Cuts the output in two, just before an ordinary tag. */
export class Cutter implements Writer {
  readonly follower: Follower;
  readonly #rule: CutRule;
  /** What may be part of that tag, and how many bytes came before it. */
  readonly #held: { text: Text; bytes: Uint8Array }[] = [];
  #passed = 0;
  #cutAt: number | undefined;
  #after: Writer | undefined;

  constructor(rule: CutRule) {
    this.#rule = rule;
    this.follower = new Follower((tag, isEndTag) => {
      if (this.#cutAt === undefined && rule.isCut(tag, isEndTag)) this.#cutAt = tag.start;
    });
  }

  get isCut(): boolean {
    return this.#after !== undefined;
  }

  text(markup: string): void {
    if (this.#after) this.#after.text(markup);
    else this.#take(markup, utf8.encode(markup));
  }

  page(source: Source, start: number, end: number): void {
    if (this.#after) this.#after.page(source, start, end);
    else this.#take({ kind: 'page', source, start, end }, source.view.subarray(start - source.base, end - source.base));
  }

  /** Here, unless it has cut already. */
  cut(): void {
    if (!this.#after) this.#cut(this.follower.end);
  }

  #take(text: Text, bytes: Uint8Array): void {
    this.#held.push({ text, bytes });
    this.follower.read(bytes);
    if (this.#cutAt === undefined) this.#pass(this.follower.settled);
    else this.#cut(this.#cutAt);
  }

  #cut(at: number): void {
    this.#pass(at);
    this.#after = this.#rule.onCut();
    for (const { text } of this.#held.splice(0)) writeText(this.#after, text);
  }

  #pass(upTo: number): void {
    for (let first = this.#held[0]; first && this.#passed < upTo; first = this.#held[0]) {
      const { text, bytes } = first;
      const length = Math.min(bytes.length, upTo - this.#passed);
      this.#passed += length;
      if (length === bytes.length) this.#held.shift();
      else this.#held[0] = { text: part(text, bytes, length, bytes.length), bytes: bytes.subarray(length) };
      writeText(this.#rule.before, length === bytes.length ? text : part(text, bytes, 0, length));
    }
  }
}

function part(text: Text, bytes: Uint8Array, from: number, to: number): Text {
  return typeof text === 'string'
    ? utf8.decode(bytes.subarray(from, to))
    : { ...text, start: text.start + from, end: text.start + to };
}
