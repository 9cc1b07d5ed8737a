import { ScriptPlace } from './script-place.js';

type State = 'text' | 'raw' | 'comment' | 'bogus' | 'tagName' | 'tag' | 'name' | 'afterName' | 'beforeValue' | 'value';

const RAW_ELEMENTS = new Set(['title', 'textarea', 'xmp', 'iframe', 'noembed', 'noframes']);
const isSpace = (char: string) => char === ' ' || char === '\n' || char === '\t' || char === '\r' || char === '\f';

/** Reads markup as the HTML tokenizer would, to know the context of the next character. */
export class PlaceTracker {
  state: State = 'text';
  /** The name of the tag that is being read, or that opened the raw text. */
  element = '';
  /** This is undefined if an interpolated value is part of the name. */
  attributeName: string | undefined = '';
  quote = '';
  /** The number of characters read. The next two offsets mark the whitespace before the attribute, and its value. */
  offset = 0;
  attributeStart = 0;
  valueStart = 0;
  /** The start of the whitespace before the next attribute. */
  #blanksStart = 0;
  #isEndTag = false;
  #foreignDepth = 0;
  #codeDepth = 0;
  #scriptEscapes = 0;
  #previous = '';
  #script: ScriptPlace | undefined;
  /** Script text that is not parsed until `scriptRefusal` is read. */
  #unreadScript = '';

  /** A description of the current context for messages, or undefined between tags. */
  get place(): string | undefined {
    if (this.state === 'text') return undefined;
    if (this.state === 'raw') return `a <${this.element}> element`;
    if (this.state === 'comment' || this.state === 'bogus') return 'a comment';
    return this.state === 'value' || this.state === 'beforeValue' ? 'an attribute' : 'a tag or attribute name';
  }

  get takesText(): boolean {
    return this.state === 'text' || (this.state === 'raw' && RAW_ELEMENTS.has(this.element));
  }

  /** A description of the current context in a script if JSON is not safe there, or else undefined. */
  get scriptRefusal(): string | undefined {
    this.#script ??= new ScriptPlace();
    this.#script.read(this.#unreadScript);
    // The `0` stands for the value that is about to be inserted here.
    this.#unreadScript = '0';
    return this.#script.refusal;
  }

  get inCode(): boolean {
    return this.#codeDepth > 0;
  }

  read(text: string): void {
    const start = this.offset;
    for (let at = 0; at < text.length; this.offset = start + at) at = this.#advance(text, at);
  }

  /** Skips text that is not known yet. In a tag, such text is part of an attribute's name. */
  skipUnknown(): void {
    if (this.state === 'tag' || this.state === 'afterName') this.#openName();
    if (this.state === 'name') this.attributeName = undefined;
  }

  openTag(isEndTag: boolean): void {
    this.state = 'tagName';
    this.element = '';
    this.#isEndTag = isEndTag;
  }

  openValue(quote: string): void {
    this.state = 'value';
    this.quote = quote;
    this.valueStart = this.offset + quote.length;
  }

  /** Returns the index of the closing quote, or of the character that ends an unquoted value, or else -1. */
  findValueEnd(text: string, at: number): number {
    return this.quote ? text.indexOf(this.quote, at) : (search(/[ \t\n\r\f>]/g, text, at)?.index ?? -1);
  }

  closeValue(): void {
    this.#leaveName('tag');
  }

  #advance(text: string, at: number): number {
    switch (this.state) {
      case 'text':
        return this.#inText(text, at);
      case 'raw':
        return this.#inRawText(text, at);
      case 'comment':
        return this.#until(/--!?>/g, text, at);
      case 'bogus':
        return this.#until(/>/g, text, at);
      case 'value':
        return this.#inValue(text, at);
      default:
        return this.#inTag(text[at]) ? at + 1 : at;
    }
  }

  #inText(text: string, at: number): number {
    const match = search(/<!--(?:-?>)?|<\/?(?=[a-z])|<[!?]|<\/(?!$)/gi, text, at);
    if (!match) return text.length;
    const end = match.index + match[0].length;
    if (match[0] === '<!--') this.state = 'comment';
    else if (/^<\/?$/.test(match[0]) && /[a-z]/i.test(text[end])) this.openTag(match[0] === '</');
    else if (!match[0].endsWith('>')) this.state = 'bogus';
    return end;
  }

  #inRawText(text: string, at: number): number {
    const escapes = this.element === 'script' ? '|<!(?=--)|-->|<script(?=[\\s/>])' : '';
    const match = search(new RegExp(`</${this.element}(?=[\\s/>])${escapes}`, 'gi'), text, at);
    if (escapes) this.#unreadScript += text.slice(at, match ? match.index + match[0].length : undefined);
    if (!match) return text.length;
    // After `<!--` and `<script>`, a script's first end tag doesn't end it.
    if (match[0] === '<!') this.#scriptEscapes ||= 1;
    else if (match[0] === '-->') this.#scriptEscapes = 0;
    else if (match[0][1] !== '/') this.#scriptEscapes &&= 2;
    else if (this.#scriptEscapes === 2) this.#scriptEscapes = 1;
    else {
      this.state = 'tag';
      this.#isEndTag = true;
    }
    return match.index + match[0].length;
  }

  #inValue(text: string, at: number): number {
    const end = this.findValueEnd(text, at);
    if (end < 0) return text.length;
    this.offset += end + this.quote.length - at;
    this.closeValue();
    return end + this.quote.length;
  }

  /** Returns whether the character was consumed. */
  #inTag(char: string): boolean {
    const { state } = this;
    if (char === '>') this.#closeTag();
    else if (isSpace(char)) {
      if (state === 'tagName' || state === 'name') this.#leaveName(state === 'name' ? 'afterName' : 'tag');
    } else if (state === 'beforeValue') {
      const quoted = char === '"' || char === "'";
      this.openValue(quoted ? char : '');
      return quoted;
    } else if (char === '/') this.#leaveName('tag');
    else if (state === 'tagName') this.element += char.toLowerCase();
    else if (char === '=' && state !== 'tag') this.state = 'beforeValue';
    else {
      if (state !== 'name') this.#openName();
      if (this.attributeName !== undefined) this.attributeName += char.toLowerCase();
    }
    this.#previous = char;
    return true;
  }

  #leaveName(state: State): void {
    this.state = state;
    this.#blanksStart = this.offset;
  }

  #openName(): void {
    this.state = 'name';
    this.attributeName = '';
    this.attributeStart = this.#blanksStart;
  }

  #closeTag(): void {
    const { element } = this;
    const isForeignRoot = element === 'svg' || element === 'math';
    const isEmpty = this.#previous === '/' && (this.#foreignDepth > 0 || isForeignRoot);
    this.state = 'text';
    this.#scriptEscapes = 0;
    this.#script = undefined;
    this.#unreadScript = '';
    const change = this.#isEndTag ? -1 : 1;
    if (isForeignRoot && !isEmpty) this.#foreignDepth = Math.max(0, this.#foreignDepth + change);
    if (element === 'pre' || element === 'code') this.#codeDepth = Math.max(0, this.#codeDepth + change);
    if (this.#isEndTag || isEmpty) return;
    if (element === 'script' || element === 'style' || (RAW_ELEMENTS.has(element) && !this.#foreignDepth)) {
      this.state = 'raw';
    }
  }

  #until(ending: RegExp, text: string, at: number): number {
    const match = search(ending, text, at);
    if (match) this.state = 'text';
    return match ? match.index + match[0].length : text.length;
  }
}

function search(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
