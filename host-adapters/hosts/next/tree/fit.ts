import { foreignContent, html } from 'parse5';
import {
  type Element,
  htmlName,
  isElement,
  isSpace,
  isText,
  makeElement,
  type Node,
  names,
  TABLE_FRAME,
} from './nodes.js';

const TABLE_PARTS = names('caption col colgroup tbody td tfoot th thead tr');
const ALLOWED_IN_TABLES = new Set([...TABLE_PARTS, 'script', 'style', 'template']);

/**
 * Returns the context element for parsing content that will go into `parent`. Only a few parents change the parsing.
 */
export function contextFor(parent: Element): Element {
  const name = htmlName(parent);
  if (name === 'select' || name === 'optgroup' || name === 'option') return makeElement('select');
  return !name || TABLE_FRAME.has(name) || name === 'template' ? parent : makeElement('div');
}

/**
 * Adapts the children of `root` to `parent`, since a table, a `<select>`, SVG and MathML accept only certain children.
 */
export function fitInto(parent: Element, root: Element): void {
  const name = htmlName(parent);
  if (TABLE_FRAME.has(name)) putStraysInCell(root, name);
  else if (name === 'template') dropSpaceAmongTableParts(root);
  else if (name === 'option' || name === 'optgroup')
    root.childNodes = contentOf(root, name === 'optgroup' ? 'option' : '');
  else if (!name) wrapHtml(root, parent);
}

function putStraysInCell(root: Element, frame: string): void {
  const isStray = (node: Node) =>
    isElement(node) ? !ALLOWED_IN_TABLES.has(htmlName(node)) : isText(node) && !isSpace(node);
  if (!root.childNodes.some(isStray)) return;
  const moves = (node: Node) => isStray(node) || isSpace(node);
  let cell = makeElement('td', root.childNodes.filter(moves));
  if (frame !== 'tr') cell = makeElement('tr', [cell]);
  if (frame === 'table') cell = makeElement('tbody', [cell]);
  root.childNodes = [cell, ...root.childNodes.filter((node) => !moves(node))];
}

/** React reports white space between rows or cells as an error. */
function dropSpaceAmongTableParts(root: Element): void {
  const hasParts = root.childNodes.some((node) => isElement(node) && TABLE_PARTS.has(htmlName(node)));
  if (hasParts) root.childNodes = root.childNodes.filter((node) => !isSpace(node));
}

/** Returns the children, with every element that is not named `kept` replaced by its content. */
function contentOf(element: Element, kept: string): Node[] {
  return element.childNodes.flatMap((node) =>
    isElement(node) && node.tagName !== kept ? contentOf(node, kept) : node,
  );
}

function wrapHtml(root: Element, { tagName, namespaceURI, attrs }: Element): void {
  if (foreignContent.isIntegrationPoint(html.getTagID(tagName), namespaceURI, attrs)) return;
  const wrapper = namespaceURI === html.NS.SVG ? 'foreignObject' : 'mtext';
  root.childNodes = root.childNodes.map((node) =>
    isElement(node) && node.namespaceURI !== namespaceURI
      ? Object.assign(makeElement(wrapper, [node]), { namespaceURI })
      : node,
  );
}
