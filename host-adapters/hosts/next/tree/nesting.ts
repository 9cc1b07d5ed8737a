import { html } from 'parse5';
import { CLOSES_P, elementsWith } from '../../../../core/internal.js';
import { type Element, htmlName, names } from './nodes.js';

/** The open elements that a start tag would close, a bit for each kind. */
export type Open = number;

const P = 1;
const LINK = 2;
const BUTTON = 4;
const NOBR = 8;
const LIST_ITEM = 16;
const DEFINITION = 32;
const FORM = 64;
// The following bits apply only to an element's direct children.
const HEADING = 128;
const OPTIONAL_END = 256;
const OPTION = 512;
const MATH_TEXT = 1024;
const OF_PARENT = HEADING | OPTIONAL_END | OPTION | MATH_TEXT;

function byName(...rows: [list: string, kinds: Open][]): Map<string, Open> {
  const table = new Map<string, Open>();
  for (const [list, kinds] of rows) for (const name of names(list)) table.set(name, (table.get(name) ?? 0) | kinds);
  return table;
}

const SELF_CLOSING_KINDS: [string, Open][] = [
  ['a', LINK],
  ['button', BUTTON],
  ['nobr', NOBR],
  ['li', LIST_ITEM],
  ['dd dt', DEFINITION],
  ['h1 h2 h3 h4 h5 h6', HEADING],
];

// These tables follow the HTML standard's rules for the "in body" insertion mode.
const CLOSES = byName(
  ...SELF_CLOSING_KINDS,
  [elementsWith(CLOSES_P).join(' '), P],
  ['rb rp rt rtc', OPTIONAL_END],
  ['option optgroup', OPTION],
  ['mglyph malignmark', MATH_TEXT],
);
const OPENS = byName(
  ...SELF_CLOSING_KINDS,
  ['p', P],
  ['form', FORM],
  ['option', OPTION],
  ['dd dt li optgroup option p rb rp rt', OPTIONAL_END],
);
const SCOPE_BOUNDARIES = byName(
  ['applet caption marquee object td th', P | LINK | BUTTON | NOBR],
  ['table', P | BUTTON | NOBR],
  ['button select', P],
);
const LETS_ITEMS_CLOSE = names('address div p');

/** Returns the open elements for the children of `element`, given those that are open around it. */
export function openInside(element: Element, around: Open): Open {
  const name = htmlName(element);
  let open = around & ~OF_PARENT & ~(SCOPE_BOUNDARIES.get(name) ?? 0);
  if (!name) return (open & (LINK | FORM)) | (element.namespaceURI === html.NS.MATHML ? MATH_TEXT : 0);
  if (open & (LIST_ITEM | DEFINITION) && isSpecial(name) && !LETS_ITEMS_CLOSE.has(name))
    open &= ~(LIST_ITEM | DEFINITION);
  return open | (OPENS.get(name) ?? 0);
}

const isSpecial = (name: string) => html.SPECIAL_ELEMENTS[html.NS.HTML].has(html.getTagID(name));

/** Whether a browser would close an ancestor on reading this element's start tag, as it closes a `<p>` at a `<div>`. */
export const closesAncestor = (element: Element, open: Open) => ((CLOSES.get(htmlName(element)) ?? 0) & open) !== 0;

export const isInParagraph = (open: Open) => (open & P) !== 0;

/** A browser ignores the tags of a form inside a form. */
export const isIgnored = (element: Element, open: Open) => (open & FORM) !== 0 && htmlName(element) === 'form';
