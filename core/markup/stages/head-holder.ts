import { idsOf, isHeadContent } from '../../scan/elements/end-rules.js';
import type { Source } from '../../source/source.js';
import type { Writer } from '../leaves.js';
import { Cutter } from './cutter.js';
import { HeldText } from './held-text.js';

const HOLD_ANYTHING = idsOf('noscript template');

/** Holds a page from the end of its head on, so that tags further down can still add to the head. */
export class HeadHolder implements Writer {
  readonly #next: Writer;
  readonly #cutter: Cutter;
  readonly #maxBytes: number;
  #held: HeldText | undefined;

  constructor(next: Writer, maxBytes: number) {
    this.#next = next;
    this.#maxBytes = maxBytes;
    // A fragment has no head, and is not held.
    let hasHead = false;
    this.#cutter = new Cutter({
      before: next,
      isCut: ({ element }, isEndTag) => {
        const isOuter = element.name === 'html' || element.name === 'head';
        hasHead ||= isOuter || element.name === 'body';
        if (isEndTag || isOuter) return isEndTag && isOuter;
        return !isHeadContent(element) && this.#cutter.follower.elements.depthOf(HOLD_ANYTHING) === 0;
      },
      onCut: () => {
        if (hasHead) this.#held = new HeldText();
        return {
          text: (markup) => (this.#held ?? next).text(markup),
          page: (source, start, end) => (this.#held ?? next).page(source, start, end),
        };
      },
    });
  }

  /** What writes at the end of the head, while that is held open. */
  get head(): Writer | undefined {
    return this.#held && this.#next;
  }

  text(markup: string): void {
    this.#cutter.text(markup);
    if (this.#held && this.#held.size > this.#maxBytes) this.end();
  }

  page(source: Source, start: number, end: number): void {
    this.#cutter.page(source, start, end);
    if (this.#held && this.#held.size > this.#maxBytes) this.end();
  }

  end(): void {
    this.#cutter.cut();
    this.#held?.release(this.#next);
    this.#held = undefined;
  }
}
