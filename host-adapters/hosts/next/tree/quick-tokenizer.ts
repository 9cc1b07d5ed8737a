import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';
import { html as standard, Token, Tokenizer, TokenizerMode } from 'parse5';

const { CHARACTER, WHITESPACE_CHARACTER, START_TAG, END_TAG, COMMENT } = Token.TokenType;
const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const SLASH = 0x2f;
const EQUALS = 0x3d;
const UNQUOTED = /[^ \n\t\f>]*/y;
const PLAIN_COMMENT = /<!--(?!-?>)(.*?)--!?>/sy;
/** Past this many, looking for a repeated name one by one would be slow. */
const MAX_ATTRIBUTES = 32;

/** By tag ID. Strings from the program's source compare faster than slices of a page. */
const KNOWN_NAMES: (string | undefined)[] = [];
for (const name of Object.values(standard.TAG_NAMES)) KNOWN_NAMES[standard.getTagID(name)] = name;
KNOWN_NAMES[standard.TAG_ID.UNKNOWN] = undefined;

const isSpace = (code: number) => code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0c;
const isLetter = (code: number) => code >= 0x61 && code <= 0x7a;

function skipSpace(text: string, from: number): number {
  let at = from;
  while (at < text.length && isSpace(text.charCodeAt(at))) at++;
  return at;
}

/** Over lower-case letters, digits, hyphens, colons and underscores. */
function skipName(text: string, from: number): number {
  let at = from;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (!(isLetter(code) || code === 0x2d || (code >= 0x30 && code <= 0x3a) || code === 0x5f)) break;
  }
  return at;
}

/**
 * parse5's tokenizer reads a character at a time. This one takes a run of text, or a plainly written tag, in one step,
 * and leaves all else to parse5. Its input must come whole, and hold no carriage return and no NUL.
 */
export class QuickTokenizer extends Tokenizer {
  protected override _stateData(code: number): void {
    this._emitCurrentCharacterToken(null);
    const { html, codePointStart } = this.preprocessor;
    let at = codePointStart;
    while (at < html.length && this.state === TokenizerMode.DATA) {
      const next = html.charCodeAt(at) === LESS_THAN ? this.readTag(html, at) : this.readText(html, at);
      if (next === at) break;
      at = next;
    }
    if (at === codePointStart) super._stateData(code);
    else this.preprocessor.pos = at - 1;
  }

  protected override _stateRawtext(code: number): void {
    super._stateRawtext(code);
    this.extendRawText(code);
  }

  protected override _stateScriptData(code: number): void {
    super._stateScriptData(code);
    this.extendRawText(code);
  }

  private extendRawText(code: number): void {
    const { preprocessor } = this;
    const end = code === LESS_THAN ? -1 : preprocessor.html.indexOf('<', preprocessor.pos);
    if (end < 0) return;
    this.runEnd = end;
    preprocessor.pos = end - 1;
  }

  private readText(html: string, start: number): number {
    const found = html.indexOf('<', start);
    const end = found < 0 ? html.length : found;
    const written = html.slice(start, end);
    const text = written.includes('&') ? decodeHTML(written) : written;
    // Leading white space is a token of its own, since a table or a <pre> treats it apart.
    const split = skipSpace(text, 0);
    if (split > 0)
      this.handler.onWhitespaceCharacter({ type: WHITESPACE_CHARACTER, chars: text.slice(0, split), location: null });
    if (split < text.length) this.handler.onCharacter({ type: CHARACTER, chars: text.slice(split), location: null });
    return end;
  }

  /** Gives `start` back unless all names are in lower case, and each value follows its name directly. */
  private readTag(html: string, start: number): number {
    const isEnd = html.charCodeAt(start + 1) === SLASH;
    const nameStart = start + (isEnd ? 2 : 1);
    if (!isLetter(html.charCodeAt(nameStart))) return this.readComment(html, start);
    const nameEnd = skipName(html, nameStart);
    const attrs: Token.Attribute[] = [];
    const attrsEnd = readAttributes(html, nameEnd, attrs);
    const selfClosing = html.charCodeAt(attrsEnd) === SLASH;
    const end = selfClosing ? attrsEnd + 1 : attrsEnd;
    if (html.charCodeAt(end) !== GREATER_THAN) return start;

    const name = html.slice(nameStart, nameEnd);
    const tagID = standard.getTagID(name);
    const tagName = KNOWN_NAMES[tagID] ?? name;
    const type = isEnd ? END_TAG : START_TAG;
    const token: Token.TagToken = { type, tagName, tagID, selfClosing, ackSelfClosing: false, attrs, location: null };
    if (isEnd) this.handler.onEndTag(token);
    else {
      this.lastStartTagName = tagName;
      this.handler.onStartTag(token);
    }
    return end + 1;
  }

  private readComment(html: string, start: number): number {
    PLAIN_COMMENT.lastIndex = start;
    const match = PLAIN_COMMENT.exec(html);
    if (!match) return start;
    this.handler.onComment({ type: COMMENT, data: match[1], location: null });
    return start + match[0].length;
  }
}

/** Adds to `attrs`, and gives the place where it stopped. */
function readAttributes(html: string, from: number, attrs: Token.Attribute[]): number {
  for (let at = from; ; ) {
    const start = skipSpace(html, at);
    const end = skipName(html, start);
    if (end === start || attrs.length === MAX_ATTRIBUTES) return start;
    const name = html.slice(start, end);
    for (const earlier of attrs) if (earlier.name === name) return start;
    if (html.charCodeAt(end) === EQUALS) at = readValue(html, end + 1, name, attrs);
    else {
      // If more of the name or a value follows, the next turn stops there, and the tag is left to parse5.
      attrs.push({ name, value: '' });
      at = end;
    }
    if (at < 0) return start;
  }
}

/** Adds the attribute and gives its end, or else gives -1. */
function readValue(html: string, start: number, name: string, attrs: Token.Attribute[]): number {
  const quote = html[start];
  const quotes = quote === '"' || quote === "'" ? 1 : 0;
  const end = quotes ? html.indexOf(quote, start + 1) : endOfUnquoted(html, start);
  if (end <= start) return -1;
  const value = html.slice(start + quotes, end);
  attrs.push({ name, value: value.includes('&') ? decodeHTMLAttribute(value) : value });
  return end + quotes;
}

function endOfUnquoted(html: string, start: number): number {
  UNQUOTED.lastIndex = start;
  return UNQUOTED.test(html) ? UNQUOTED.lastIndex : -1;
}
