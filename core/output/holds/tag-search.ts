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
  /** The offset at which `carry` last left its hold. */
  #carriedTo = 0;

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

  /** How many of the last bytes that it has read come after the start of the tag, or may turn out to. */
  get overshoot(): number {
    return this.follower.end - (this.#foundAt ?? this.follower.settled);
  }

  /** Takes the text that the cursor has just passed. */
  read(text: Text): void {
    this.#exit.write(text);
  }

  /** Moves a hold down the list, to the tag or else past all the text that can't be part of it. */
  carry(hold: Part, list: PartList): void {
    const offset = this.follower.end - this.overshoot;
    if (offset === this.#carriedTo && !this.isFound) return;
    this.#carriedTo = offset;
    list.move(hold, this.boundary(hold, list));
  }

  /** The part after `hold` with which the overshoot starts. */
  boundary(hold: Part, list: PartList): Part {
    const part = list.partBeforeCursor(this.overshoot, hold);
    let before = part.previous;
    while (before !== list.end && !isText(before.content)) before = before.previous;
    // Other text will come before the tag. The exit can't tell a `<` in a string from one that a plugin wrote.
    if (this.isFound && typeof before.content === 'string') before.content = before.content.replace(/<$/, '&lt;');
    return part;
  }
}
