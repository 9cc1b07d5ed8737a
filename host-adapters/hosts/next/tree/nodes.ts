import { type DefaultTreeAdapterTypes, defaultTreeAdapter, html } from 'parse5';
import { elementsWith, RAW_TEXT as HOLDS_TEXT } from '../../../../core/internal.js';

export type Element = DefaultTreeAdapterTypes.Element;
export type Node = DefaultTreeAdapterTypes.ChildNode;
export type Text = DefaultTreeAdapterTypes.TextNode;
export type Comment = DefaultTreeAdapterTypes.CommentNode;

export const names = (list: string) => new Set(list.split(/\s+/));

export const VOID = names(
  'area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr',
);
/** The content of these elements is not parsed as markup. */
export const RAW_TEXT = new Set([...elementsWith(HOLDS_TEXT), 'noscript']);
/** A browser moves text, and most elements, out of these elements. */
export const TABLE_FRAME = names('table tbody thead tfoot tr colgroup');
/** A browser drops a line break that follows the start tag of these elements. */
export const PREFORMATTED = names('pre textarea listing');

export const isElement = (node: Node): node is Element => 'tagName' in node;
export const isText = (node: Node): node is Text => node.nodeName === '#text';
export const isComment = (node: Node): node is Comment => node.nodeName === '#comment';
export const isSpace = (node: Node) => isText(node) && !/[^ \n\t\f\r]/.test(node.value);

/**
 * Returns the name of an HTML element, or an empty string for SVG and MathML, whose `a` and `title` are not those of
 * HTML.
 */
export function htmlName(element: Element): string {
  return element.namespaceURI === html.NS.HTML ? element.tagName : '';
}

export function makeElement(name: string, children: Node[] = []): Element {
  const element = defaultTreeAdapter.createElement(name, name === 'svg' ? html.NS.SVG : html.NS.HTML, []);
  for (const child of children) defaultTreeAdapter.appendChild(element, child);
  return element;
}
