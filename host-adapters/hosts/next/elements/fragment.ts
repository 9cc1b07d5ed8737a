import type { Placed, Slots } from '../slots.js';
import { contextFor, fitInto } from '../tree/fit.js';
import { repairChildren } from '../tree/mend.js';
import { type Open, openInside } from '../tree/nesting.js';
import { type Element, isComment, isElement, isText, makeElement, type Node, RAW_TEXT } from '../tree/nodes.js';
import { parseInside } from '../tree/parse.js';

/** Where in the page some HTML goes. */
export interface Place {
  readonly parent: Element;
  readonly open: Open;
  readonly depth: number;
}

/** Returns the place of the children of a new element named `name`. */
export function placeInside(name: string, around?: Place): Place {
  const parent = makeElement(name);
  return { parent, open: openInside(parent, around?.open ?? 0), depth: around ? around.depth + 1 : 0 };
}

/**
 * The field, a component's body or a late tag's output, parsed separately so that broken markup can't affect the rest.
 */
export class ParsedFragment {
  readonly root: Element;
  /** The comments that stand for slots. */
  readonly slotsAt: Map<Node, Placed & { place: Place }> = new Map();
  /** The elements that hold a slot or a replaced element. All others can stay HTML. */
  readonly holders: Set<Element> = new Set();
  readonly #placed: Placed[] = [];
  #hasBlocks = false;
  readonly #secret: string;
  readonly #isReplaced: (element: Element) => boolean;

  constructor(html: string, place: Place, slots: Slots, isReplaced: (element: Element) => boolean) {
    this.#secret = slots.isEmpty ? '' : slots.secret;
    this.#isReplaced = isReplaced;
    const source = slots.replaceIn(html, (placed) => this.#mark(placed));
    this.root = parseInside(contextFor(place.parent), source, place.depth);
    fitInto(place.parent, this.root);
    this.#visit(this.root, place.parent, place.open, place.depth);
  }

  /**
   * Returns a slot's marker, which is a comment because a comment is valid anywhere. A block also gets an `<hr>` before
   * it, to close an open paragraph as the block's own tag would.
   */
  #mark(placed: Placed): string {
    const comment = `<!--${this.#secret}=${this.#placed.push(placed) - 1}-->`;
    if (!placed.slot.isBlock) return comment;
    this.#hasBlocks = true;
    return `<hr ${this.#secret}>${comment}`;
  }

  /**
   * Returns whether `element` holds a slot or a replaced element. `parent` is the element that it represents in the
   * page.
   */
  #visit(element: Element, parent: Element, open: Open, depth: number): boolean {
    if (this.#hasBlocks) this.#dropHrMarkers(element);
    if (this.#placed.length > 0 && RAW_TEXT.has(element.tagName)) this.#dropMarkersInText(element);
    repairChildren(element, open);
    let holds = false;
    for (const child of element.childNodes) {
      if (isElement(child)) {
        if ('content' in child) this.#visit(child.content as Element, child, 0, depth + 1);
        const childHolds = child.childNodes.length > 0 && this.#visit(child, child, openInside(child, open), depth + 1);
        holds ||= childHolds || this.#isReplaced(child);
      } else if (this.#placed.length > 0 && isComment(child) && child.data.startsWith(`${this.#secret}=`)) {
        const placed = this.#placed[Number(child.data.slice(this.#secret.length + 1))];
        this.slotsAt.set(child, { ...placed, place: { parent, open, depth: depth + 1 } });
        holds = true;
      }
    }
    // In SVG a <title> or a <style> may have elements in it, but React gives it only text.
    if (!holds || RAW_TEXT.has(element.tagName)) return false;
    this.holders.add(element);
    return true;
  }

  #dropHrMarkers(element: Element): void {
    const isOurs = (node: Node) => node.nodeName === 'hr' && (node as Element).attrs[0]?.name === this.#secret;
    if (element.childNodes.some(isOurs)) element.childNodes = element.childNodes.filter((node) => !isOurs(node));
  }

  /**
   * Removes the markers from raw text, where they would be visible, as in a `<textarea>` that a plugin puts around its
   * body.
   */
  #dropMarkersInText({ childNodes: [text] }: Element): void {
    if (!text || !isText(text) || !text.value.includes(this.#secret)) return;
    text.value = text.value.replace(new RegExp(`<hr ${this.#secret}>|<!--${this.#secret}=\\d+-->`, 'g'), '');
  }
}
