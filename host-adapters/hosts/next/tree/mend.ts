import { closesAncestor, isIgnored, type Open } from './nesting.js';
import { type Element, htmlName, isElement, isText, makeElement } from './nodes.js';

/**
 * The browser parses React's HTML again, and hydration fails unless it gets the same tree. This changes the children of
 * `parent` wherever the trees would differ: where one fragment of markup is nested in another, and in a few unusual
 * trees that parsing itself produces.
 */
export function repairChildren(parent: Element, open: Open): void {
  let children = parent.childNodes;
  for (let at = 0; at < children.length; at++) {
    const child = children[at];
    if (!isElement(child)) continue;
    endRawText(child);
    if (isIgnored(child, open)) {
      children = parent.childNodes = children.slice(0, at).concat(child.childNodes, children.slice(at + 1));
      at--;
      continue;
    }
    // An <object> without data shows its content, and no start tag in it closes anything outside it.
    if (closesAncestor(child, open)) children[at] = makeElement('object', [child]);
  }
}

/**
 * Repairs a `<plaintext>`, or a `<script>` with an open comment, whose end tag and the rest of the page would be read
 * as text.
 */
function endRawText(element: Element): void {
  if (element.tagName === 'plaintext' && htmlName(element)) element.tagName = element.nodeName = 'pre';
  if (element.tagName !== 'script') return;
  const [text] = element.childNodes;
  if (!text || !isText(text) || !text.value.includes('<!--')) return;
  // After "<!--" and "<script>", the next end tag counts as text.
  const start = text.value.indexOf('<!--', text.value.lastIndexOf('-->'));
  const lastTag =
    start < 0
      ? undefined
      : text.value
          .slice(start)
          .match(/<\/?script[\s/>]/gi)
          ?.at(-1);
  if (lastTag && lastTag[1] !== '/') text.value += '\n//-->';
}
