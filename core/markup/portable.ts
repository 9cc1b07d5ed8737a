import type { Leaves, Marker } from './leaves.js';
import { type Html, Markup } from './markup.js';
import { isPlaceable } from './values.js';

type Part = string | { kind: Marker['kind']; key: string; parts: Part[] };

/** `Html` as JSON. Shared caches store it, so a change needs a new format of their entries. */
export interface PortableHtml {
  trust: Markup['trust'];
  parts: Part[];
}

const TRUSTS: Record<Markup['trust'], true> = { escaped: true, raw: true, json: true };
const MARKERS: Record<Marker['kind'], true> = { once: true, publish: true, subscribe: true };

const OF_ONE_PAGE =
  "This Html holds a tag that depends on the rest of its page, such as a footnote, and so can't be kept.";

export const isHtml = (value: unknown): value is Html => value instanceof Markup;

/** A tag's body, which can be rendered for its own page alone. */
export const isBody = (value: unknown): boolean => isPlaceable(value) && 'source' in value;

/** Waits for the holes of `html`, and copies what it holds of a page, so that it can outlive that page. */
export async function detach(html: Html): Promise<void> {
  if ((html as Markup).pending) await (html as Markup).settled();
  const nested = new Set([html as Markup]);
  for (const { parts = [] } of nested) {
    parts.forEach((part, at) => {
      if (typeof part === 'string') return;
      if (part.kind === 'page') parts[at] = part.source.text(part.start, part.end);
      else if (part.kind === 'step') throw new TypeError(OF_ONE_PAGE);
      else nested.add(part.kind === 'markup' ? part : (part.content as Markup));
    });
  }
}

/** For finished `Html`. Markers stay markers, since the page that gets them settles them. */
export function toPortable(html: Html): PortableHtml {
  return { trust: (html as Markup).trust, parts: partsOf(html as Markup) };
}

function partsOf(leaves: Leaves): Part[] {
  const parts: Part[] = [];
  const addText = (text: string) => parts.push(typeof parts.at(-1) === 'string' ? parts.pop() + text : text);
  leaves.forEachLeaf((leaf) => {
    if (typeof leaf === 'string') addText(leaf);
    else if (leaf.kind === 'page') addText(leaf.source.text(leaf.start, leaf.end));
    else if (leaf.kind === 'step') throw new TypeError(OF_ONE_PAGE);
    else parts.push({ kind: leaf.kind, key: leaf.key, parts: partsOf(leaf.content) });
  });
  return parts;
}

/** Trusts its text as markup. Throws if the shape is not one that `toPortable` gives. */
export function fromPortable({ trust, parts }: PortableHtml): Html {
  if (!Object.hasOwn(TRUSTS, trust)) throw new TypeError(`Html can't have the trust "${trust}".`);
  const markup = markupOf(parts);
  markup.trust = trust;
  return markup;
}

function markupOf(parts: Part[]): Markup {
  const markup = new Markup();
  parts.forEach((part) => {
    if (typeof part === 'string') markup.add(part);
    else if (Object.hasOwn(MARKERS, part.kind)) markup.addMarker(part.kind, String(part.key), markupOf(part.parts));
    else throw new TypeError(`Html can't have a part of the kind "${part.kind}".`);
  });
  return markup;
}
