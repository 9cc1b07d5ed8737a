import { html } from 'parse5';
import { type Element, htmlName, RAW_TEXT, VOID } from '../tree/nodes.js';

/**
 * Whether React can render an element of this name. React throws for an invalid name, such as an email address in angle
 * brackets. It also treats an `input` or a `style` in SVG or MathML as the HTML element, and so won't give it children.
 */
export function hasNameInReact(element: Element): boolean {
  const { tagName } = element;
  if (!/^[a-z][\w:.-]*$/i.test(tagName) || tagName === 'menuitem') return false;
  if (htmlName(element)) return true;
  if (tagName === 'svg' || tagName === 'math')
    return element.namespaceURI === (tagName === 'svg' ? html.NS.SVG : html.NS.MATHML);
  if (RAW_TEXT.has(tagName)) return element.namespaceURI === html.NS.SVG && tagName !== 'textarea';
  return !VOID.has(tagName);
}
