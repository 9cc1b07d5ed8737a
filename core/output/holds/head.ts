import { idsOf, isHeadContent } from '../../scan/elements/end-rules.js';
import { HOLD, sizeOf, type Text } from '../leaves.js';
import type { Ledger } from '../ledger.js';
import type { Part, PartList } from '../part-list.js';
import { TagSearch } from './tag-search.js';

const ALLOW_ANY_CONTENT = idsOf('noscript template');

/** A hold at the end of a page's head. Later output waits there, since tags further down can still add to the head. */
export class Head {
  readonly #list: PartList;
  readonly #ledger: Ledger;
  readonly #search: TagSearch;
  #hold: Part | undefined;
  /** A fragment has no head, and is not held. */
  #hasHead = false;
  #heldSize = 0;

  constructor(list: PartList, ledger: Ledger) {
    this.#list = list;
    this.#ledger = ledger;
    this.#hold = list.insert(HOLD, list.cursor);
    this.#search = new TagSearch(({ element }, isEndTag) => {
      const isOuter = element.name === 'html' || element.name === 'head';
      this.#hasHead ||= isOuter || element.name === 'body';
      if (isEndTag || isOuter) return isEndTag && isOuter;
      return !isHeadContent(element) && this.#search.follower.elements.depthOf(ALLOW_ANY_CONTENT) === 0;
    });
  }

  /** The part before which additions are inserted, while the head is held open. */
  get end(): Part | undefined {
    return this.#search.isFound ? this.#hold : undefined;
  }

  /** Reads the text that the cursor has just passed. */
  read(text: Text): void {
    const search = this.#search;
    if (!this.#hold) return;
    if (search.isFound) this.#heldSize += sizeOf(text);
    else {
      search.read(text);
      search.moveHold(this.#hold, this.#list);
      if (!search.isFound) return;
      this.#heldSize = search.overshoot;
    }
    if (!this.#hasHead || !this.#ledger.mayHold(this.#heldSize)) this.release();
  }

  release(): void {
    if (this.#hold) this.#list.remove(this.#hold);
    this.#hold = undefined;
  }
}
