import { html } from 'parse5';
import { type Element, htmlName, RAW_TEXT, VOID } from '../tree/nodes.js';

/**
 * React throws for an odd name, such as an address in angle brackets. It also takes an `input` or a `style` in a drawing
 * or a formula for that of HTML, and so won't give it children.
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
