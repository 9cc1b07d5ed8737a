import { utf8 } from '../source/encoding/codec.js';
import { type Content, HOLD, isText, sizeOf, type Text } from './leaves.js';
import type { Ledger } from './ledger.js';

/** Even an empty part takes memory while it waits. */
const PART_BYTES = 32;

/** How a part reached its position. The parts that replace it inherit its route. */
export interface Route {
  /** The channels through which the part was delivered, outermost first. */
  readonly channels: readonly string[];
  readonly isForHead: boolean;
}

export const DIRECT: Route = { channels: [], isForHead: false };

/** A node of a `PartList`. */
export class Part {
  previous: Part = this;
  next: Part = this;
  content: Content;
  readonly route: Route;
  /** The size that the ledger has counted for this part, or 0 once the part is removed. */
  size = 0;
  /** The ledger counts this part as backlog. */
  isBacklog = false;

  constructor(content: Content, route: Route) {
    this.content = content;
    this.route = route;
  }
}

/** A circular linked list of a flow's unsent output. A cursor separates the parts that were read from the others. */
export class PartList {
  /** The sentinel between the last part and the first. It is never removed. */
  readonly end = new Part(HOLD, DIRECT);
  /** The first part that is not read yet, or else `end`. */
  cursor = this.end;
  readonly #ledger: Ledger;

  constructor(ledger: Ledger) {
    this.#ledger = ledger;
  }

  get first(): Part {
    return this.end.next;
  }

  get isEmpty(): boolean {
    return this.end.next === this.end;
  }

  /** Adds an unread part, which counts as backlog until the cursor or a subscription's search reaches it. */
  append(content: Content, route = DIRECT): Part {
    const part = this.insert(content, this.end, route);
    part.isBacklog = true;
    this.#ledger.backlog += part.size;
    if (this.cursor === this.end) this.cursor = part;
    return part;
  }

  /** Inserts a part. A part that is inserted before the cursor counts as read. */
  insert(content: Content, before: Part, route = DIRECT): Part {
    const part = new Part(content, route);
    link(part, before);
    this.#resize(part, sizeOf(content) + PART_BYTES);
    return part;
  }

  remove(part: Part): void {
    if (this.cursor === part) this.cursor = part.next;
    this.#resize(part, 0);
    unlink(part);
  }

  /** Replaces a part with other content. If the cursor was at the part, it moves to the start of that content. */
  replace(part: Part, contents: readonly Content[], route = part.route): void {
    const { previous } = part;
    const isAtCursor = this.cursor === part;
    for (const content of contents) this.insert(content, part, route);
    this.remove(part);
    if (isAtCursor) this.cursor = previous.next;
  }

  move(part: Part, before: Part): void {
    if (part === before) return;
    if (this.cursor === part) this.cursor = part.next;
    unlink(part);
    link(part, before);
  }

  /** Updates the size of a part whose content has changed, unless the part has been removed. */
  recount(part: Part): void {
    if (part.size > 0) this.#resize(part, sizeOf(part.content) + PART_BYTES);
  }

  clearBacklog(part: Part): void {
    if (part.isBacklog) this.#ledger.backlog -= part.size;
    part.isBacklog = false;
  }

  /** Splits a text part in two, and returns the second part. */
  split(part: Part, [first, second]: readonly [Text, Text]): Part {
    part.content = first;
    this.recount(part);
    return this.insert(second, part.next, part.route);
  }

  /**
   * Returns the part that starts `bytes` bytes of text before the cursor, but after `bound`. Splits a part if
   * necessary.
   */
  partBeforeCursor(bytes: number, bound: Part): Part {
    let part = this.cursor;
    for (let left = bytes; left > 0 && part.previous !== bound; ) {
      part = part.previous;
      const text = part.content;
      if (!isText(text)) continue;
      const encoded = typeof text === 'string' ? utf8.encode(text) : undefined;
      left -= encoded?.length ?? sizeOf(text);
      if (left < 0)
        return this.split(part, cut(text, encoded ? utf8.decode(encoded.subarray(0, -left)).length : -left));
    }
    return part;
  }

  #resize(part: Part, size: number): void {
    this.#ledger.held += size - part.size;
    if (part.isBacklog) this.#ledger.backlog += size - part.size;
    part.size = size;
  }
}

/** Splits a string after `length` code units, or a range of the page after `length` bytes. */
export function cut(text: Text, length: number): [Text, Text] {
  if (typeof text === 'string') return [text.slice(0, length), text.slice(length)];
  const at = text.start + length;
  return [
    { ...text, end: at },
    { ...text, start: at },
  ];
}

function link(part: Part, before: Part): void {
  part.previous = before.previous;
  part.next = before;
  before.previous.next = part;
  before.previous = part;
}

/** The part's own links are reset, so that a remaining reference to it doesn't keep its neighbours in memory. */
function unlink(part: Part): void {
  part.previous.next = part.next;
  part.next.previous = part.previous;
  part.previous = part;
  part.next = part;
}
