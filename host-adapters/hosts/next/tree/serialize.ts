import { defaultTreeAdapter, serialize, serializeOuter } from 'parse5';
import { type Element, htmlName, PREFORMATTED, type Text } from './nodes.js';

/**
 * Returns serializer options that restore the line break that a browser drops after `<pre>`, which parse5 doesn't do.
 * The element `own` is exempt, because React restores its line break.
 */
function keepingLineBreaks(own?: Element) {
  const getTextNodeContent = (text: Text) => {
    const parent = text.parentNode as Element;
    const isDropped = text.value[0] === '\n' && parent.childNodes[0] === text && PREFORMATTED.has(htmlName(parent));
    return isDropped && parent !== own ? `\n${text.value}` : text.value;
  };
  return { treeAdapter: { ...defaultTreeAdapter, getTextNodeContent } };
}

const EVERY_LINE_BREAK = keepingLineBreaks();

export function innerHtml(element: Element): string {
  return serialize(element, PREFORMATTED.has(element.tagName) ? keepingLineBreaks(element) : EVERY_LINE_BREAK);
}

export function outerHtml(element: Element): string {
  return serializeOuter(element, EVERY_LINE_BREAK);
}
