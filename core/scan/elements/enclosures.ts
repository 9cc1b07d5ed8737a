import { BARE, type Setting, Stretch } from '../tokens/setting.js';
import { CODE, type Element } from './elements.js';

/** Past this depth the outermost are forgotten, and so never end. */
const MAX_OPEN = 256;

/** Follows what bounds guards and code samples: regions, `article`, `main` and `body`, and `pre` and `code`. */
export class Enclosures {
  /** A new object at each change, so that a token can keep it. */
  setting: Setting = BARE;
  /** Landmarks and code elements, the outermost first. */
  readonly #open: Stretch[] = [];

  /** One more would make it forget another, so no tag may be passed unseen. */
  get isFull(): boolean {
    return this.#open.length >= MAX_OPEN;
  }

  startTag({ name }: Element): void {
    if (this.#open.push(new Stretch(name)) > MAX_OPEN) this.#open.shift();
    this.#update();
  }

  endTag({ name, flags }: Element, start: number, end: number): void {
    const open = this.#open;
    const landmark = open.findLastIndex((each) => !isCode(each));
    const depth = open.findLastIndex((each) => each.name === name);
    if (flags & CODE) {
      // The other name's end tag ends a code element too, but not as it should.
      if (depth > landmark) this.#end(depth, end, true);
      else if (open.length - 1 > landmark) this.#end(open.length - 1, end, false);
    } else if (depth >= 0 && (name !== 'body' || depth === landmark)) this.#end(depth, start, false);
  }

  /** Nothing that is open reaches into a region, or out of it. `element` starts one. */
  crossRegion(at: number, element?: string): void {
    if (this.setting.region) this.setting.region.end = at;
    this.#end(0, at, false);
    this.setting = { ...BARE, region: new Stretch('region', element), isOutside: element === undefined };
  }

  #end(depth: number, at: number, isClosed: boolean): void {
    for (const stretch of this.#open.splice(depth)) {
      stretch.end = at;
      stretch.isClosed = isClosed;
    }
    this.#update();
  }

  #update(): void {
    const { region, isOutside } = this.setting;
    const landmark = this.#open.findLast((each) => !isCode(each));
    this.setting = { region, isOutside, landmark, code: this.#open.findLast(isCode) };
  }
}

function isCode({ name }: Stretch): boolean {
  return name === 'code' || name === 'pre';
}
