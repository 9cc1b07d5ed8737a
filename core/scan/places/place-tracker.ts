import { ScriptPlace } from './script-place.js';

type State = 'text' | 'raw' | 'comment' | 'bogus' | 'tagName' | 'tag' | 'name' | 'afterName' | 'beforeValue' | 'value';

const RAW_ELEMENTS = new Set(['title', 'textarea', 'xmp', 'iframe', 'noembed', 'noframes']);
const isSpace = (char: string) => char === ' ' || char === '\n' || char === '\t' || char === '\r' || char === '\f';

/** Follows markup as the HTML tokenizer would, to know where the next character lands. */
export class PlaceTracker {
  state: State = 'text';
  /** Of the tag that is being read, or that opened the raw text. */
  element = '';
  /** Undefined if a value stands in it. */
  attributeName: string | undefined = '';
  quote = '';
  /** How many characters have been read; and, so counted, the blanks before the attribute, and its value. */
  offset = 0;
  attributeStart = 0;
  valueStart = 0;
  /** The blanks before the next attribute. */
  #blanksStart = 0;
  #isEndTag = false;
  #foreignDepth = 0;
  #codeDepth = 0;
  #scriptEscapes = 0;
  #previous = '';
  #script: ScriptPlace | undefined;
  /** Script that no one has asked about yet. */
  #unreadScript = '';

  /** For messages. Undefined between tags. */
  get place(): string | undefined {
    if (this.state === 'text') return undefined;
    if (this.state === 'raw') return `a <${this.element}> element`;
    if (this.state === 'comment' || this.state === 'bogus') return 'a comment';
    return this.state === 'value' || this.state === 'beforeValue' ? 'an attribute' : 'a tag or attribute name';
  }

  get takesText(): boolean {
    return this.state === 'text' || (this.state === 'raw' && RAW_ELEMENTS.has(this.element));
  }

  /** In a script: the place, if JSON is not safe there. */
  get scriptRefusal(): string | undefined {
    this.#script ??= new ScriptPlace();
    this.#script.read(this.#unreadScript);
    // What is about to land here stands for a value.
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

  /** Steps over text that is not known yet. In a tag, that is part of an attribute's name. */
  passUnknown(): void {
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

  /** The index of the closing quote, or of what ends an unquoted value; or -1. */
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

  /** Says whether it used the character. */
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
