import { randomName } from '../../common/random-name.js';
import { idsOf } from '../../scan/elements/end-rules.js';
import { confine, endTags, returnToText } from '../defer/confine.js';
import fallback from '../defer/fallback.js?raw';
import { Landing } from '../defer/landing.js';
import { HOLD, type Text } from '../leaves.js';
import type { Ledger } from '../ledger.js';
import type { Part, PartList } from '../part-list.js';
import { TagSearch } from './tag-search.js';

const BODY = idsOf('body');

export interface DeferOptions {
  /** The page's CSP nonce, as an attribute of the script or else empty. */
  readonly nonceAttribute: string;
  /** Gives what stands for a deferred call, for a host that delivers late output in its own way. */
  deferWith?(placeholder: string, output: Promise<string>, endsParagraph: boolean): string;
}

/** The end of a page's body. It is an unfinished part until the output of each deferred call has been put there, as a patch. */
export class Patches {
  /** How many placeholders have no patch yet. */
  owed = 0;
  readonly #list: PartList;
  readonly #ledger: Ledger;
  readonly #options: DeferOptions;
  readonly #search: TagSearch;
  readonly #landing = new Landing();
  #hold: Part | undefined;
  /** The hold has reached the end of the body. */
  #isPlaced = false;
  /** The patches that were ready before then. */
  #early = '';
  /** It is random, so that no output can fill another's place. */
  #prefix = '';
  #count = 0;
  #closers = '';

  constructor(list: PartList, ledger: Ledger, options: DeferOptions) {
    this.#list = list;
    this.#ledger = ledger;
    this.#options = options;
    this.#hold = list.insert(HOLD, list.cursor);
    this.#search = new TagSearch(({ element }, isEndTag) => {
      const isEnd = this.#landing.isPageEnd(element, isEndTag) && !options.deferWith;
      if (isEnd) this.#closers = this.#closersNow();
      return isEnd;
    });
  }

  /** Whether the rest of the page waits for patches. */
  get isHolding(): boolean {
    return this.#isPlaced && this.owed > 0;
  }

  /** Takes the text that the cursor has just passed. */
  read(text: Text): void {
    if (!this.#hold || this.#isPlaced) return;
    this.#search.read(text);
    this.#search.carry(this.#hold, this.#list);
    if (this.#search.isFound) this.#place(this.#hold);
  }

  /** Gives the markup that stands for a deferred call at the cursor, or undefined if no patch could land there. */
  leave(placeholder: string, output: () => Promise<string>, onPatch: () => void): string | undefined {
    const { deferWith } = this.#options;
    if (this.#isPlaced || !this.#ledger.mayHold(this.#early.length)) return undefined;
    const confined = confine(placeholder);
    const lead = this.#landing.leadFor(confined, this.#search.follower, deferWith === undefined);
    if (lead === undefined) return undefined;
    if (deferWith) return deferWith(confined, output(), lead !== '');
    this.#prefix ||= `tl-${randomName()}`;
    const name = `${this.#prefix}-${++this.#count}`;
    this.owed++;
    output()
      .then((markup) => this.#patch(name, markup))
      .then(onPatch, onPatch);
    return lead + marked(name, confined);
  }

  /** Is told that the whole page is read, since that may leave out `</body>`. */
  end(): void {
    if (!this.#hold || this.#isPlaced) return;
    if (this.#count > 0) this.#closers = returnToText(this.#search.follower) + this.#closersNow();
    this.#list.move(this.#hold, this.#list.end);
    this.#place(this.#hold);
  }

  /** A template reaches the whole page only as a child of the body. */
  #closersNow(): string {
    const { elements } = this.#search.follower;
    return endTags(elements, elements.depthOf(BODY));
  }

  #place(hold: Part): void {
    this.#isPlaced = true;
    const script = `<script${this.#options.nonceAttribute}>${fallback.replace(/\n */g, '')}</script>`;
    if (this.#count > 0) this.#list.insert(this.#closers + script + this.#early, hold);
    this.#early = '';
    this.#releaseIfPaid(hold);
  }

  #patch(name: string, markup: string): void {
    // The script knows that a template is whole by what follows it. An empty patch follows, and leaves no trace.
    const patch = `${template(name, confine(markup))}${marked(`${name}z`, '')}${template(`${name}z`, '')}`;
    this.owed--;
    if (this.#isPlaced && this.#hold) {
      this.#list.insert(patch, this.#hold);
      this.#releaseIfPaid(this.#hold);
    } else this.#early += patch;
  }

  #releaseIfPaid(hold: Part): void {
    if (this.owed > 0) return;
    this.#list.remove(hold);
    this.#hold = undefined;
  }
}

const marked = (name: string, markup: string) => `<?start name="${name}">${markup}<?end>`;
const template = (name: string, markup: string) => `<template for="${name}">${markup}</template>`;
