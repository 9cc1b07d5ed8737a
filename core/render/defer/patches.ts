import { escapeText } from '../../markup/escape.js';
import type { Writer } from '../../markup/leaves.js';
import { ignore } from '../../markup/markup.js';
import { Cutter } from '../../markup/stages/cutter.js';
import { HeldText } from '../../markup/stages/held-text.js';
import { randomName } from '../../markup/stages/spelled-steps.js';
import { idsOf } from '../../scan/elements/end-rules.js';
import type { Source } from '../../source/source.js';
import type { RenderOptions } from '../settings/render-options.js';
import { confine, endTags, returnToText } from './confine.js';
import fallback from './fallback.js?raw';
import { Landing } from './landing.js';

const BODY = idsOf('body');

/** Leaves placeholders in a page, and writes what replaces them before `</body>`, as HTML's own patches. */
export class Patches implements Writer {
  /** How many places are not filled yet. */
  owed = 0;
  readonly #next: Writer;
  readonly #options: RenderOptions;
  readonly #onPatch: () => void;
  readonly #cutter: Cutter;
  readonly #landing = new Landing();
  /** From `</body>` on. */
  readonly #ending = new HeldText();
  /** Patches that were ready before the page was. */
  #early = '';
  /** Random, so that no output can fill another's place. */
  #prefix = '';
  #count = 0;
  #closers = '';

  constructor(next: Writer, options: RenderOptions, onPatch: () => void) {
    this.#onPatch = onPatch;
    this.#next = next;
    this.#options = options;
    this.#cutter = new Cutter({
      before: next,
      isCut: ({ element }, isEndTag) => {
        const isEnd = this.#landing.isPageEnd(element, isEndTag) && !options.deferWith;
        if (isEnd) this.#closers = this.#closersNow();
        return isEnd;
      },
      onCut: () => this.#startPatches(),
    });
  }

  text(markup: string): void {
    this.#cutter.text(markup);
  }

  page(source: Source, start: number, end: number): void {
    this.#cutter.page(source, start, end);
  }

  /** False if no patch could land here. */
  leave(placeholder: string, output: () => Promise<string>): boolean {
    const { deferWith } = this.#options;
    const { isCut, follower } = this.#cutter;
    const confined = confine(placeholder);
    const lead = isCut ? undefined : this.#landing.leadFor(confined, follower, deferWith === undefined);
    if (lead === undefined) return false;
    if (deferWith) this.text(deferWith(confined, output(), lead !== ''));
    else {
      this.#prefix ||= `tl-${randomName()}`;
      const name = `${this.#prefix}-${++this.#count}`;
      this.owed++;
      this.text(lead + marked(name, confined));
      output().then((markup) => this.#patch(name, markup), ignore);
    }
    return true;
  }

  /** For a page that leaves out `</body>`. */
  end(): void {
    const cutter = this.#cutter;
    if (!cutter.isCut && this.#count > 0) this.#closers = returnToText(cutter.follower) + this.#closersNow();
    cutter.cut();
  }

  /** A template reaches the whole page only as a child of the body. */
  #closersNow(): string {
    const { elements } = this.#cutter.follower;
    return endTags(elements, elements.depthOf(BODY));
  }

  #startPatches(): Writer {
    if (this.#count === 0) return this.#next;
    const { nonce } = this.#options;
    const script = `<script${nonce ? ` nonce="${escapeText(nonce)}"` : ''}>${fallback.replace(/\n */g, '')}</script>`;
    this.#next.text(this.#closers + script + this.#early);
    return {
      text: (markup) => (this.owed > 0 ? this.#ending : this.#next).text(markup),
      page: (source, start, end) => (this.owed > 0 ? this.#ending : this.#next).page(source, start, end),
    };
  }

  #patch(name: string, markup: string): void {
    // The script knows that a template is whole by what follows it. An empty patch follows, and leaves no trace.
    const patch = `${template(name, confine(markup))}${marked(`${name}z`, '')}${template(`${name}z`, '')}`;
    if (this.#cutter.isCut) this.#next.text(patch);
    else this.#early += patch;
    if (--this.owed === 0) this.#ending.release(this.#next);
    this.#onPatch();
  }
}

const marked = (name: string, markup: string) => `<?start name="${name}">${markup}<?end>`;
const template = (name: string, markup: string) => `<template for="${name}">${markup}</template>`;
