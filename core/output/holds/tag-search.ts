import { Follower, type OnTag } from '../../scan/follower.js';
import { utf8 } from '../../source/encoding/codec.js';
import { Exit } from '../exit.js';
import { isText, type Text } from '../leaves.js';
import type { Part, PartList } from '../part-list.js';

/** Reads a flow's text as a browser will, until it finds an ordinary tag that a hold is waiting for. */
export class TagSearch {
  readonly follower: Follower;
  readonly #exit: Exit;
  #foundAt: number | undefined;
  /** The offset to which `moveHold` last moved its hold. */
  #holdOffset = 0;

  constructor(isWanted: (...tag: Parameters<OnTag>) => boolean) {
    const follower = new Follower((tag, isEndTag) => {
      if (this.#foundAt === undefined && isWanted(tag, isEndTag)) this.#foundAt = tag.start;
    });
    this.follower = follower;
    this.#exit = new Exit({
      text: (markup) => follower.read(utf8.encode(markup)),
      page: ({ view, base }, start, end) => follower.read(view.subarray(start - base, end - base)),
    });
  }

  get isFound(): boolean {
    return this.#foundAt !== undefined;
  }

  /** The number of bytes read since the start of the wanted tag, or of markup that may yet turn out to be that tag. */
  get overshoot(): number {
    return this.follower.end - (this.#foundAt ?? this.follower.settled);
  }

  /** Reads the text that the cursor has just passed. */
  read(text: Text): void {
    this.#exit.write(text);
  }

  /** Moves a hold down the list, to the tag or else past all the text that can't be part of it. */
  moveHold(hold: Part, list: PartList): void {
    const offset = this.follower.end - this.overshoot;
    if (offset === this.#holdOffset && !this.isFound) return;
    this.#holdOffset = offset;
    list.move(hold, this.boundary(hold, list));
  }

  /** Returns the part after `hold` at which the overshoot starts. */
  boundary(hold: Part, list: PartList): Part {
    const part = list.partBeforeCursor(this.overshoot, hold);
    let before = part.previous;
    while (before !== list.end && !isText(before.content)) before = before.previous;
    // New text will be inserted before the tag, so a trailing `<` is escaped here. The exit can't do that, because in a
    // string it can't distinguish the page's `<` from one that a plugin wrote.
    if (this.isFound && typeof before.content === 'string') before.content = before.content.replace(/<$/, '&lt;');
    return part;
  }
}
