import { holdsOwnMarker, mayHoldMarker } from '../output/callback-markers.js';
import type { Directive, Tree } from '../output/leaves.js';
import { Provenance } from '../output/provenance.js';
import { stringOf } from '../output/string-exit.js';
import { type Html, Markup } from './markup.js';
import { isPlaceable } from './values.js';

export { holdsOwnMarker };

type Part = string | { kind: Directive['kind']; key: string; parts: Part[] };

/** The expiry time of some `Html`, in milliseconds since 1970, and its labels. */
export interface Validity {
  expires?: number;
  labels?: string[];
}

/** `Html` as JSON. Shared caches store it, so any change needs a new format version for their entries. */
export interface PortableHtml extends Validity {
  trust: Markup['trust'];
  parts: Part[];
}

const TRUSTS: Record<Markup['trust'], true> = { escaped: true, raw: true, json: true };
const DIRECTIVES: Record<Directive['kind'], true> = { once: true, publish: true, subscribe: true };
const HAS_MARKERS = Provenance.of({ hasMarkers: true });

export const isHtml = (value: unknown): value is Html => value instanceof Markup;

/** Whether a value is a tag's body, which can be rendered only for its own page. */
export const isBody = (value: unknown): boolean => isPlaceable(value) && 'source' in value;

/**
 * Waits for the holes of `html`, and returns whether other pages may reuse it. If so, its page text has been copied, so
 * that it can outlive its page, and its `maxAge` has become an expiry time.
 */
export async function detach(html: Html): Promise<boolean> {
  const markup = html as Markup;
  if (markup.parts) await markup.settled();
  const { provenance } = markup;
  if (provenance?.isPrivate || provenance?.isPageBound) return false;
  const nested = new Set([markup]);
  for (const { parts = [], tail } of nested) {
    if (holdsOwnMarker(tail)) return false;
    for (const [at, part] of parts.entries()) {
      if (typeof part === 'string' ? holdsOwnMarker(part) : part.kind === 'callback') return false;
      if (typeof part === 'string' || part.kind === 'callback') continue;
      if (part.kind === 'page') parts[at] = stringOf(part);
      else if (part.kind === 'markup') nested.add(part);
      else {
        parts[at] = { kind: part.kind, key: part.key, content: part.content };
        nested.add(part.content as Markup);
      }
    }
  }
  if (provenance) {
    provenance.expires = Math.min(provenance.expires, Date.now() + provenance.maxAge * 1000);
    provenance.maxAge = Number.POSITIVE_INFINITY;
  }
  return true;
}

/** Returns the validity of detached `Html`. A field that would set no limit is omitted. */
export function validityOf(html: Html): Validity {
  const { expires = Number.POSITIVE_INFINITY, labels } = (html as Markup).provenance ?? {};
  return { ...(Number.isFinite(expires) && { expires }), ...(labels?.size && { labels: [...labels] }) };
}

/** Serializes detached `Html`. Directives stay unresolved, since the page that receives them resolves them. */
export function toPortable(html: Html): PortableHtml {
  return { trust: (html as Markup).trust, parts: partsOf(html as Markup), ...validityOf(html) };
}

function partsOf(tree: Tree): Part[] {
  const parts: Part[] = [];
  const addText = (text: string) => parts.push(typeof parts.at(-1) === 'string' ? parts.pop() + text : text);
  tree.forEachLeaf((leaf) => {
    if (typeof leaf === 'string') addText(leaf);
    else if (leaf.kind === 'page') addText(stringOf(leaf));
    else if (leaf.kind === 'callback')
      throw new TypeError('This Html holds a tag that depends on the rest of its page.');
    else parts.push({ kind: leaf.kind, key: leaf.key, parts: partsOf(leaf.content) });
  });
  return parts;
}

/** Restores `Html`, and trusts the stored text as markup. Throws if the shape is not one that `toPortable` returns. */
export function fromPortable({ trust, parts, expires, labels }: PortableHtml): Html {
  if (!Object.hasOwn(TRUSTS, trust)) throw new TypeError(`Html can't have the trust "${trust}".`);
  if (!(expires === undefined || Number.isFinite(expires))) throw new TypeError(`Html can't expire at "${expires}".`);
  const markup = markupOf(parts);
  markup.trust = trust;
  if (expires !== undefined) markup.inherit(Provenance.of({ expires }));
  return labels ? markup.inherit(Provenance.of({ labels: new Set(labels.map(String)) })) : markup;
}

function markupOf(parts: Part[]): Markup {
  const markup = new Markup();
  parts.forEach((part) => {
    if (typeof part === 'string') markup.add(part).inherit(mayHoldMarker(part) ? HAS_MARKERS : undefined);
    else if (!Object.hasOwn(DIRECTIVES, part.kind))
      throw new TypeError(`Html can't have a part of the kind "${part.kind}".`);
    else markup.addDirective({ kind: part.kind, key: String(part.key) }, markupOf(part.parts));
  });
  return markup;
}
