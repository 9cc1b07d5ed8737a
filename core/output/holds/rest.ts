import { LANDMARK } from '../../scan/elements/elements.js';
import type { CallbackMarkers } from '../callback-markers.js';
import { type Content, isText, type Leaf, leavesOf, type RestRequest, sizeOf, type Text } from '../leaves.js';
import type { Ledger } from '../ledger.js';
import type { Part, PartList } from '../part-list.js';
import { StringExit } from '../string-exit.js';
import { TagSearch } from './tag-search.js';

/** To a plugin that parses the rest, a tag is as much work as so many more bytes of text. */
const BYTES_PER_TAG = 24;
const BYTES_PER_STEP = 4;

/** How much the rests of one stretch may still give to plugins between them. */
export interface Allowance {
  bytes: number;
}

/** An unfinished part that waits for the end of a region, or of the `article`, `main` or `body` in which it starts. */
export class Rest {
  readonly allowance: Allowance;
  readonly #list: PartList;
  readonly #hold: Part;
  readonly #request: RestRequest;
  readonly #search: TagSearch;
  #size = 0;
  #tags = 0;

  constructor(list: PartList, hold: Part, request: RestRequest, allowance: Allowance) {
    this.allowance = allowance;
    this.#list = list;
    this.#hold = hold;
    this.#request = request;
    const opened = new Map<string, number>();
    this.#search = new TagSearch(({ element: { name, flags } }, isEndTag) => {
      this.#tags++;
      if (!(flags & LANDMARK)) return false;
      const count = (opened.get(name) ?? 0) + (isEndTag ? -1 : 1);
      opened.set(name, count);
      return count < 0;
    });
  }

  /** Whether it has read all that it needs, or all that it may. */
  get isOver(): boolean {
    return this.#search.isFound || this.#weightOf(this.#size - this.#search.overshoot) > this.allowance.bytes;
  }

  /** How much of a text lies inside its region. */
  lengthInRegion(text: Text): number {
    const { region } = this.#request;
    if (typeof text === 'string' || !text.source.isPage || !region) return sizeOf(text);
    return Math.max(0, Math.min(text.end, region.end) - text.start);
  }

  /** Takes the text that the cursor has just passed. */
  read(text: Text): void {
    this.#size += sizeOf(text);
    this.#search.read(text);
  }

  /** Puts the plugin's output in the place of what it has read, and the cursor back at the start of that. */
  close(ledger: Ledger, markers: CallbackMarkers): void {
    const list = this.#list;
    const hold = this.#hold;
    const end = this.#search.isFound ? this.#search.boundary(hold, list) : list.cursor;
    const parts: Part[] = [];
    for (let part = hold.next; part !== end; part = part.next) parts.push(part);
    const weight = this.#weightOf(parts.reduce((size, { content }) => size + sizeOf(content), 0));
    const isCut = weight > this.allowance.bytes || ledger.isOverworked;
    ledger.work(Math.ceil(Math.min(weight, this.allowance.bytes) / BYTES_PER_STEP));
    if (!isCut) this.allowance.bytes -= weight;

    const exit = new StringExit(true);
    // A subscription that is still open is all that can stand among the text.
    if (!isCut)
      for (const { content } of parts) exit.write(isText(content) ? content : markers.markerFor(content as Leaf));
    const text = exit.finish();
    const leaves = leavesOf(this.#request.rewrite({ text, holdsRawBytes: exit.holdsRawBytes, isCut }));
    const added = isCut ? undefined : addedTo(text, leaves);
    // A rest that comes back unchanged keeps its parts, and so its very bytes.
    if (added) for (const leaf of added) list.insert(leaf, end, hold.route);
    else if (!isCut) for (const part of parts) list.remove(part);
    list.cursor = hold;
    list.replace(hold, added ? [] : leaves);
  }

  #weightOf(size: number): number {
    return size + this.#tags * BYTES_PER_TAG;
  }
}

/** What follows `text` in some output, if that starts with it. */
function addedTo(text: string, [first, ...others]: readonly Leaf[]): Content[] | undefined {
  return typeof first === 'string' && first.startsWith(text) ? [first.slice(text.length), ...others] : undefined;
}
