import { ELEMENT_LIST, type Element, FORMATTING, SCOPE, SPECIAL, UNNAMED } from './elements.js';
import {
  END_RULES,
  ENDABLE_BITS,
  ENDING_BITS,
  type EndRule,
  idsOf,
  isHeadContent,
  type Reach,
  START_RULES,
} from './end-rules.js';

/** A stack entry. It is reused for every element at its depth, since a page opens many elements and nests few. */
class OpenElement {
  element: Element = UNNAMED;
  id = -1;
  /** The depth of the nearest ancestor of the same name. */
  sameName = 0;
  /** These are the depths of the nearest elements, this one included, that stop each kind of search. */
  scope = 0;
  special = 0;
  item = 0;
  /** The `ENDABLE_BITS` of this element and its ancestors. */
  endable = 0;
}

/** Past this depth all elements are treated as closed, which bounds the memory of a stream. */
const MAX_DEPTH = 65_536;
const MAX_OTHER_NAMES = 1000;

const [HEAD] = idsOf('head');
const [PARAGRAPH] = idsOf('p');
const [BUTTON] = idsOf('button');
const LISTS = idsOf('ul ol');
const TABLES = idsOf('table template');
const PASSES_ITEMS = ELEMENT_LIST.map(({ name }) => name === 'address' || name === 'div' || name === 'p');
const NONE_OPEN = ELEMENT_LIST.map(() => 0);

/** A browser's stack of open elements. Every operation takes constant time, plus time for the elements it closes. */
export class OpenElements {
  /** The depth of a region's element. Its end tag closes it even across a block, unlike a misnested `</b>`. */
  regionDepth = 0;
  readonly #stack = [new OpenElement()];
  #depth = 0;
  /** For each element id, the depth of the innermost open element of that name, or 0. */
  readonly #depths: number[] = NONE_OPEN.slice();
  readonly #otherIds = new Map<string, number>();

  get depth(): number {
    return this.#depth;
  }

  get isInParagraph(): boolean {
    return this.#depths[PARAGRAPH] > this.#limitOf('buttonScope');
  }

  /** Returns the element at a depth. The outermost is at 1. */
  at(depth: number): Element {
    return this.#stack[depth].element;
  }

  /** Returns the depth of the innermost open element with one of these ids, or 0. */
  depthOf(ids: readonly number[]): number {
    let depth = this.#depths[ids[0]];
    for (let index = 1; index < ids.length; index++) depth = Math.max(depth, this.#depths[ids[index]]);
    return depth;
  }

  /** Closes the elements whose end tags this start tag implies. Call `open` next, unless the element is empty. */
  closeImpliedBy(element: Element): void {
    const { id } = element;
    if (this.#depth >= MAX_DEPTH) this.#closeFrom(1);
    if (this.#stack[this.#depth].id === HEAD && !isHeadContent(element)) this.#closeFrom(this.#depth);
    if (id < 0 || (this.#stack[this.#depth].endable & ENDING_BITS[id]) === 0) return;
    const rules = START_RULES[id];
    for (let index = 0; index < rules.length; index++) this.#apply(rules[index]);
  }

  open(element: Element): void {
    const { flags } = element;
    const id = element.id < 0 ? this.#idOfOther(element.name) : element.id;
    const { scope, special, item, endable } = this.#stack[this.#depth];
    const depth = ++this.#depth;
    if (depth === this.#stack.length) this.#stack.push(new OpenElement());
    const opened = this.#stack[depth];
    opened.element = element;
    opened.id = id;
    opened.sameName = this.#depths[id];
    opened.scope = flags & SCOPE ? depth : scope;
    opened.special = flags & SPECIAL ? depth : special;
    opened.item = flags & SPECIAL && !PASSES_ITEMS[id] ? depth : item;
    opened.endable = element.id < 0 ? endable : endable | ENDABLE_BITS[id];
    this.#depths[id] = depth;
  }

  close(element: Element): void {
    const id = element.id < 0 ? this.#idOfOther(element.name) : element.id;
    if (this.#stack[this.#depth].id === id) this.#closeFrom(this.#depth);
    else if (element.id < 0) this.#apply({ ends: [id], reach: 'special' });
    else if (element.flags & FORMATTING && this.#depths[id] === this.regionDepth)
      this.#apply({ ends: [id], reach: 'scope' });
    else this.#apply(END_RULES[id]);
  }

  #apply({ ends, reach }: EndRule): void {
    const depth = this.depthOf(ends);
    if (depth > 0 && depth >= this.#limitOf(reach)) this.#closeFrom(depth);
  }

  #limitOf(reach: Reach): number {
    const top = this.#stack[this.#depth];
    if (reach === 'top') return this.#depth;
    if (reach === 'table') return this.depthOf(TABLES);
    if (reach === 'listScope') return Math.max(top.scope, this.depthOf(LISTS));
    return reach === 'buttonScope' ? Math.max(top.scope, this.#depths[BUTTON]) : top[reach];
  }

  #closeFrom(depth: number): void {
    while (this.#depth >= depth) {
      const { id, sameName } = this.#stack[this.#depth--];
      this.#depths[id] = sameName;
    }
  }

  #idOfOther(name: string): number {
    const known = this.#otherIds.get(name);
    if (known !== undefined || this.#otherIds.size >= MAX_OTHER_NAMES) return known ?? this.#depths.length - 1;
    this.#otherIds.set(name, this.#depths.length);
    return this.#depths.push(0) - 1;
  }
}
