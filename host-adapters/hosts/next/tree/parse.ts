import { type DefaultTreeAdapterMap, Parser, type Token } from 'parse5';
import { type Element, RAW_TEXT, VOID } from './nodes.js';
import { QuickTokenizer } from './quick-tokenizer.js';

/** Browsers stop nesting at 512, and React recurses. */
const MAX_DEPTH = 200;
/** Each unclosed `<b>` or `<font>` is opened again in every later paragraph. */
const MAX_REOPENED = 20_000;

/** Leaves out start tags that nest too deeply, and keeps their content, so that time and stack stay bounded. */
class BoundedParser extends Parser<DefaultTreeAdapterMap> {
  depthAbove = 0;
  #reopened = 0;

  override onStartTag(token: Token.TagToken): void {
    const isTooDeep = this.depthAbove + this.openElements.stackTop >= MAX_DEPTH;
    if (isTooDeep && (this.tokenizer.inForeignNode || !(VOID.has(token.tagName) || RAW_TEXT.has(token.tagName))))
      return;
    super.onStartTag(token);
  }

  override _reconstructActiveFormattingElements(): void {
    if (this.#reopened > MAX_REOPENED) return;
    const before = this.openElements.stackTop;
    super._reconstructActiveFormattingElements();
    this.#reopened += this.openElements.stackTop - before;
  }
}

/** What a browser makes of `source` as the inner HTML of `context`, as the children of a root element. */
export function parseInside(context: Element, source: string, depth = 0): Element {
  const parser = BoundedParser.getFragmentParser<DefaultTreeAdapterMap>(context) as BoundedParser;
  parser.depthAbove = depth;
  if (!/\0/.test(source)) {
    const { inForeignNode } = parser.tokenizer;
    parser.tokenizer = Object.assign(new QuickTokenizer(parser.options, parser), { inForeignNode });
  }
  parser.tokenizer.write(source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source, true);
  return parser.document.childNodes[0] as Element;
}
