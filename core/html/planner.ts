import { type AttributeRule, attributeRule } from './attribute-rules.js';

/** A value between tags, or in a place that refuses data, which `refusal` then names. */
export interface SlotStep {
  readonly index: number;
  readonly refusal: string | undefined;
  readonly script: boolean;
}

/** An attribute with values in it. It is written whole, so that it can be quoted, checked or removed. */
export interface AttributeStep extends AttributeRule {
  /** The blanks before the name, the name and the equals sign. */
  readonly lead: string;
  readonly quote: string;
  readonly pieces: (string | number)[];
}

export type Step = string | SlotStep | AttributeStep;

type State = 'text' | 'raw' | 'comment' | 'bogus' | 'tagName' | 'tag' | 'name' | 'afterName' | 'beforeValue' | 'value';

const RAW_ELEMENTS = new Set(['title', 'textarea', 'xmp', 'iframe', 'noembed', 'noframes']);
const isSpace = (char: string) => char === ' ' || char === '\n' || char === '\t' || char === '\r' || char === '\f';

/** Follows markup as the HTML tokenizer would, to learn where each value lands. */
export class Planner {
  #steps: Step[] = [];
  #state: State = 'text';
  /** Text that is not yet a step. */
  #text = '';
  #element = '';
  #isEndTag = false;
  #foreignDepth = 0;
  #codeDepth = 0;
  #scriptEscapes = 0;
  #name = '';
  #nameIsKnown = true;
  #quote = '';
  #previous = '';
  /** Offsets in `#text`: the blanks before the next attribute, those before the current one, and its value. */
  #attributeStart = 0;
  #nameStart = 0;
  #valueStart = 0;
  #attribute: AttributeStep | undefined;

  /** Where the next character would land, for messages. Undefined between tags. */
  get place(): string | undefined {
    if (this.#state === 'text') return undefined;
    if (this.#state === 'raw') return `a <${this.#element}> element`;
    if (this.#state === 'comment' || this.#state === 'bogus') return 'a comment';
    return this.#state === 'value' || this.#state === 'beforeValue' ? 'an attribute' : 'a tag or attribute name';
  }

  get inCode(): boolean {
    return this.#codeDepth > 0;
  }

  text(text: string): void {
    for (let at = 0; at < text.length; ) at = this.#advance(text, at);
  }

  slot(index: number): void {
    if (this.#state === 'beforeValue') this.#openValue('');
    if (this.#state === 'value') {
      this.#attribute ??= this.#startAttribute();
      this.#attribute.pieces.push(...this.#takeValueText(), index);
      return;
    }
    const script = this.#state === 'raw' && this.#element === 'script';
    const refusal = this.#refusal();
    this.#flush();
    this.#steps.push({ index, refusal, script });
    if (this.#state === 'tag' || this.#state === 'afterName') this.#openName();
    if (this.#state === 'name') this.#nameIsKnown = false;
  }

  /** The steps since the last call. */
  take(): Step[] {
    this.#closeAttribute();
    this.#flush();
    return this.#steps.splice(0);
  }

  #refusal(): string | undefined {
    const takesText = this.#state === 'text' || (this.#state === 'raw' && RAW_ELEMENTS.has(this.#element));
    if (!takesText) return this.place;
    const tail = this.#text.slice(-12);
    if (this.#state === 'text' ? !/<\/?$/.test(tail) : !/<(?:\/[a-z]*)?$/i.test(tail)) return undefined;
    if (this.#state === 'text') this.#openTag(tail.endsWith('/'));
    return 'a tag or attribute name';
  }

  #advance(text: string, at: number): number {
    switch (this.#state) {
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
    const match = this.#consume(/<!--(?:-?>)?|<\/?(?=[a-z])|<[!?]|<\/(?!$)/gi, text, at);
    if (!match) return text.length;
    const end = match.index + match[0].length;
    if (match[0] === '<!--') this.#state = 'comment';
    else if (/^<\/?$/.test(match[0]) && /[a-z]/i.test(text[end])) this.#openTag(match[0] === '</');
    else if (!match[0].endsWith('>')) this.#state = 'bogus';
    return end;
  }

  #inRawText(text: string, at: number): number {
    const escapes = this.#element === 'script' ? '|<!(?=--)|-->|<script(?=[\\s/>])' : '';
    const match = this.#consume(new RegExp(`</${this.#element}(?=[\\s/>])${escapes}`, 'gi'), text, at);
    if (!match) return text.length;
    // After `<!--` and `<script>`, a script's first end tag doesn't end it.
    if (match[0] === '<!') this.#scriptEscapes ||= 1;
    else if (match[0] === '-->') this.#scriptEscapes = 0;
    else if (match[0][1] !== '/') this.#scriptEscapes &&= 2;
    else if (this.#scriptEscapes === 2) this.#scriptEscapes = 1;
    else {
      this.#state = 'tag';
      this.#isEndTag = true;
    }
    return match.index + match[0].length;
  }

  #inValue(text: string, at: number): number {
    // Who writes `<img src=${url}/>` doesn't mean the slash for the URL.
    const afterSlot = at === 0 && this.#attribute && !this.#quote && text.startsWith('/>');
    const ending = new RegExp(this.#quote ? `(?=${this.#quote})` : '(?=[ \\t\\n\\r\\f>])', 'g');
    const end = afterSlot ? at : this.#consume(ending, text, at)?.index;
    if (end === undefined) return text.length;
    const next = end + this.#quote.length;
    if (!this.#attribute) this.#text += this.#quote;
    // Without its attribute, what follows must not run into what came before.
    else if (this.#closeAttribute() && /[^\s/>]/.test(text[next] ?? '')) this.#text = ' ';
    this.#state = 'tag';
    this.#attributeStart = this.#text.length;
    return next;
  }

  /** Says whether it used the character. */
  #inTag(char: string): boolean {
    const state = this.#state;
    if (char === '>') this.#closeTag();
    else if (isSpace(char)) {
      if (state === 'tagName' || state === 'name') this.#leaveName(state === 'name' ? 'afterName' : 'tag');
    } else if (state === 'beforeValue') {
      const quoted = char === '"' || char === "'";
      this.#openValue(quoted ? char : '');
      return quoted;
    } else if (char === '/') this.#leaveName('tag');
    else if (state === 'tagName') this.#element += char.toLowerCase();
    else if (char === '=' && state !== 'tag') {
      this.#state = 'beforeValue';
      this.#attributeStart = this.#nameStart;
    } else {
      if (state !== 'name') this.#openName();
      this.#name += char.toLowerCase();
    }
    this.#text += char;
    this.#previous = char;
    return true;
  }

  #leaveName(state: State): void {
    this.#state = state;
    this.#attributeStart = this.#text.length;
  }

  #openName(): void {
    this.#state = 'name';
    this.#name = '';
    this.#nameIsKnown = true;
    this.#nameStart = this.#attributeStart;
  }

  #openValue(quote: string): void {
    this.#state = 'value';
    this.#quote = quote;
    this.#text += quote;
    this.#valueStart = this.#text.length;
  }

  #openTag(isEndTag: boolean): void {
    this.#state = 'tagName';
    this.#element = '';
    this.#isEndTag = isEndTag;
  }

  #closeTag(): void {
    const element = this.#element;
    const isForeignRoot = element === 'svg' || element === 'math';
    const isEmpty = this.#previous === '/' && (this.#foreignDepth > 0 || isForeignRoot);
    this.#state = 'text';
    this.#scriptEscapes = 0;
    const change = this.#isEndTag ? -1 : 1;
    if (isForeignRoot && !isEmpty) this.#foreignDepth = Math.max(0, this.#foreignDepth + change);
    if (element === 'pre' || element === 'code') this.#codeDepth = Math.max(0, this.#codeDepth + change);
    if (this.#isEndTag || isEmpty) return;
    if (element === 'script' || element === 'style' || (RAW_ELEMENTS.has(element) && !this.#foreignDepth)) {
      this.#state = 'raw';
    }
  }

  #startAttribute(): AttributeStep {
    const lead = this.#text.slice(this.#attributeStart, this.#valueStart - this.#quote.length);
    const prefix = this.#text.slice(this.#valueStart);
    this.#text = this.#text.slice(0, this.#attributeStart);
    this.#flush();
    this.#text = prefix;
    const rule = this.#nameIsKnown
      ? attributeRule(this.#element, this.#name, prefix)
      : { refusal: 'an attribute whose name is not written out' };
    return { lead, quote: this.#quote || '"', pieces: [], ...rule };
  }

  #takeValueText(): string[] {
    const text = this.#quote ? this.#text : this.#text.replaceAll('"', '&quot;');
    this.#text = '';
    return text ? [text] : [];
  }

  #closeAttribute(): boolean {
    if (!this.#attribute) return false;
    this.#attribute.pieces.push(...this.#takeValueText());
    this.#steps.push(this.#attribute);
    this.#attribute = undefined;
    return true;
  }

  #flush(): void {
    if (this.#text) this.#steps.push(this.#text);
    this.#text = '';
    this.#attributeStart = 0;
    this.#nameStart = 0;
  }

  #until(ending: RegExp, text: string, at: number): number {
    const match = this.#consume(ending, text, at);
    if (match) this.#state = 'text';
    return match ? match.index + match[0].length : text.length;
  }

  /** Takes the text through the next match, or all of it. */
  #consume(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    this.#text += text.slice(at, match ? match.index + match[0].length : undefined);
    return match;
  }
}
