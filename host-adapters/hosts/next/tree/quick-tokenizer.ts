import { decodeHTMLAttribute } from 'entities/decode';
import { type Token, Tokenizer } from 'parse5';

const TAG_START = /<\/?[a-z][a-z\d-]*(?=[ \n\t>/])/y;
const ATTRIBUTE = /[ \n\t]+([a-z][a-z\d:_-]*)="([^"\0]*)"/y;
const TAG_END = /[ \n\t]*\/?>/y;
const TEXT = /[^<&\0]*/y;
const SPACE = /[ \n\t\f]*/y;
const RAW_TEXT = /[^<\0]*/y;
/** Past this many, looking for a repeated name one by one would be slow. */
const MAX_ATTRIBUTES = 32;

const LESS_THAN = 0x3c;
const AMPERSAND = 0x26;
const SLASH = 0x2f;

/**
 * parse5's tokenizer reads a character at a time. This one takes a run of text, or a plainly written tag, in one step,
 * and leaves all else to parse5. Its input must come whole, and hold no carriage return.
 */
export class QuickTokenizer extends Tokenizer {
  protected override _stateData(code: number): void {
    if (code === LESS_THAN && this.#readPlainTag()) return;
    super._stateData(code);
    if (code <= 0 || code === LESS_THAN || code === AMPERSAND) return;
    // Leading white space is a token of its own, since a table or a <pre> treats it apart.
    this.#extendText(code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0c ? SPACE : TEXT);
  }

  protected override _stateRawtext(code: number): void {
    super._stateRawtext(code);
    if (code > 0 && code !== LESS_THAN) this.#extendText(RAW_TEXT);
  }

  protected override _stateScriptData(code: number): void {
    super._stateScriptData(code);
    if (code > 0 && code !== LESS_THAN) this.#extendText(RAW_TEXT);
  }

  #extendText(pattern: RegExp): void {
    const { preprocessor } = this;
    pattern.lastIndex = preprocessor.pos + 1;
    pattern.test(preprocessor.html);
    this.runEnd = pattern.lastIndex;
    preprocessor.pos = pattern.lastIndex - 1;
  }

  #readPlainTag(): boolean {
    const { html, pos } = this.preprocessor;
    TAG_START.lastIndex = pos;
    if (!TAG_START.test(html)) return false;
    const attrs: Token.Attribute[] = [];
    let at = TAG_START.lastIndex;
    for (ATTRIBUTE.lastIndex = at; ; at = ATTRIBUTE.lastIndex) {
      const match = ATTRIBUTE.exec(html);
      if (!match) break;
      const [, name, value] = match;
      if (attrs.length === MAX_ATTRIBUTES || attrs.some((earlier) => earlier.name === name)) return false;
      attrs.push({ name, value: value.includes('&') ? decodeHTMLAttribute(value) : value });
    }
    TAG_END.lastIndex = at;
    if (!TAG_END.test(html)) return false;

    const isEndTag = html.charCodeAt(pos + 1) === SLASH;
    if (isEndTag) this._createEndTagToken();
    else this._createStartTagToken();
    const token = this.currentToken as Token.TagToken;
    token.tagName = html.slice(pos + (isEndTag ? 2 : 1), TAG_START.lastIndex);
    token.attrs = attrs;
    token.selfClosing = html.charCodeAt(TAG_END.lastIndex - 2) === SLASH;
    this.preprocessor.pos = TAG_END.lastIndex - 1;
    this.emitCurrentTagToken();
    return true;
  }
}
