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
  /** The page's CSP nonce as an attribute for the script, or an empty string. */
  readonly nonceAttribute: string;
  /** Returns the markup that replaces a deferred call, for a host that delivers late output in its own way. */
  deferWith?(placeholder: string, output: Promise<string>, endsParagraph: boolean): string;
}

/**
 * A hold at the end of a page's body. It lasts until the output of every deferred call has been inserted there as a
 * patch.
 */
export class Patches {
  /** The number of placeholders that have no patch yet. */
  outstanding = 0;
  readonly #list: PartList;
  readonly #ledger: Ledger;
  readonly #options: DeferOptions;
  readonly #search: TagSearch;
  readonly #landing = new Landing();
  #hold: Part | undefined;
  /** The hold has reached the end of the body. */
  #isPlaced = false;
  /** The patches that were ready before the hold reached the end of the body. */
  #earlyPatches = '';
  /** The prefix of marker names. It is random, so that no output can target another call's placeholder. */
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
      if (isEnd) this.#closers = this.#endTagsToBody();
      return isEnd;
    });
  }

  /** Whether the rest of the page waits for patches. */
  get isHolding(): boolean {
    return this.#isPlaced && this.outstanding > 0;
  }

  /** Reads the text that the cursor has just passed. */
  read(text: Text): void {
    if (!this.#hold || this.#isPlaced) return;
    this.#search.read(text);
    this.#search.moveHold(this.#hold, this.#list);
    if (this.#search.isFound) this.#place(this.#hold);
  }

  /** Returns the markup to write for a deferred call at the cursor, or undefined if no patch could be applied there. */
  addPlaceholder(placeholder: string, output: () => Promise<string>, onPatch: () => void): string | undefined {
    const { deferWith } = this.#options;
    if (this.#isPlaced || !this.#ledger.mayHold(this.#earlyPatches.length)) return undefined;
    const confined = confine(placeholder);
    const closers = this.#landing.endTagsBefore(confined, this.#search.follower, deferWith === undefined);
    if (closers === undefined) return undefined;
    if (deferWith) return deferWith(confined, output(), closers !== '');
    this.#prefix ||= `tl-${randomName()}`;
    const name = `${this.#prefix}-${++this.#count}`;
    this.outstanding++;
    output()
      .then((markup) => this.#patch(name, markup))
      .then(onPatch, onPatch);
    return closers + marked(name, confined);
  }

  /** Call this when the whole page has been read, since a page may omit `</body>`. */
  end(): void {
    if (!this.#hold || this.#isPlaced) return;
    if (this.#count > 0) this.#closers = returnToText(this.#search.follower) + this.#endTagsToBody();
    this.#list.move(this.#hold, this.#list.end);
    this.#place(this.#hold);
  }

  /**
   * Returns the end tags that lead back to the body. A patch can target the whole page only if its template is a child
   * of the body.
   */
  #endTagsToBody(): string {
    const { elements } = this.#search.follower;
    return endTags(elements, elements.depthOf(BODY));
  }

  #place(hold: Part): void {
    this.#isPlaced = true;
    const script = `<script${this.#options.nonceAttribute}>${fallback.replace(/\n */g, '')}</script>`;
    if (this.#count > 0) this.#list.insert(this.#closers + script + this.#earlyPatches, hold);
    this.#earlyPatches = '';
    this.#releaseIfDone(hold);
  }

  #patch(name: string, markup: string): void {
    // The script treats a template as complete once it has a next sibling. An empty patch serves as that sibling,
    // because it leaves nothing in the DOM.
    const patch = `${template(name, confine(markup))}${marked(`${name}z`, '')}${template(`${name}z`, '')}`;
    this.outstanding--;
    if (this.#isPlaced && this.#hold) {
      this.#list.insert(patch, this.#hold);
      this.#releaseIfDone(this.#hold);
    } else this.#earlyPatches += patch;
  }

  #releaseIfDone(hold: Part): void {
    if (this.outstanding > 0) return;
    this.#list.remove(hold);
    this.#hold = undefined;
  }
}

const marked = (name: string, markup: string) => `<?start name="${name}">${markup}<?end>`;
const template = (name: string, markup: string) => `<template for="${name}">${markup}</template>`;
