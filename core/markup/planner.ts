import { PlaceTracker } from '../scan/places/place-tracker.js';
import { type AttributeRule, attributeRule } from './attribute-rules.js';

/** A value between tags, or in a place that refuses data, which `refusal` then names. */
export interface SlotSegment {
  readonly index: number;
  readonly refusal: string | undefined;
  readonly script: boolean;
}

/** An attribute with values in it. It is written whole, so that it can be quoted, checked or removed. */
export interface AttributeSegment extends AttributeRule {
  /** The blanks before the name, the name, the equals sign and the opening quote. */
  readonly lead: string;
  readonly quote: string;
  readonly chunks: (string | number)[];
}

export type Segment = string | SlotSegment | AttributeSegment;

/** Cuts markup into segments, each of which knows the place where its value lands. */
export class Planner {
  readonly #tracker = new PlaceTracker();
  readonly #segments: Segment[] = [];
  /** Text that is not yet a segment. It ends where the tracker stands. */
  #text = '';
  /** The attribute whose value is open, once a slot has come in it. */
  #attribute: AttributeSegment | undefined;

  /** Where the next character would land, for messages. Undefined between tags. */
  get place(): string | undefined {
    return this.#tracker.place;
  }

  text(text: string): void {
    const rest = this.#attribute ? this.#continueValue(text) : text;
    this.#tracker.read(rest);
    this.#text += rest;
  }

  slot(index: number): void {
    const tracker = this.#tracker;
    if (tracker.state === 'beforeValue') tracker.openValue('');
    if (tracker.state === 'value') {
      this.#attribute ??= this.#startAttribute();
      this.#attribute.chunks.push(...this.#takeValueText(), index);
      return;
    }
    const inScript = tracker.state === 'raw' && tracker.element === 'script';
    const inLiteral = inScript ? tracker.scriptRefusal : undefined;
    const script = inScript && !inLiteral;
    const refusal = inLiteral ?? this.#refusal();
    this.#flush();
    this.#segments.push({ index, refusal, script });
    tracker.skipUnknown();
  }

  /**
   * For a slot that was typed into a page, which a browser or a sanitiser reads as plain markup. Says why a value in
   * place of `source` could change where a tag, an attribute or a comment ends.
   */
  hazardOf(source: string): string | undefined {
    const { state, quote, place } = this.#tracker;
    if (state === 'value' && quote)
      return source.includes(quote) ? `holds the ${quote} that ends its attribute` : undefined;
    if (state === 'value' || state === 'beforeValue')
      return /[>"']/.test(source) ? 'needs quotes around its attribute' : undefined;
    if (state !== 'text' && state !== 'raw') return `stands in ${place}`;
    if (/<[!/]?[a-z-]*$/i.test(this.#text.slice(-12))) return 'follows a <';
    return /<[a-z/!?]|-->/i.test(source) ? 'holds markup' : undefined;
  }

  /** For text that a tag's output will follow: a last `<` must not make an element of it. */
  closeSeam(): void {
    if (this.#tracker.takesText)
      this.#text = this.#text.replace(this.#tracker.state === 'text' ? /<$/ : /<(?=(?:\/[a-z]*)?$)/i, '&lt;');
  }

  /** The segments since the last call. */
  take(): Segment[] {
    this.#closeAttribute();
    this.#flush();
    return this.#segments.splice(0);
  }

  #refusal(): string | undefined {
    const tracker = this.#tracker;
    if (!tracker.takesText) return tracker.place;
    const tail = this.#text.slice(-12);
    if (tracker.state === 'text' ? !/<\/?$/.test(tail) : !/<(?:\/[a-z]*)?$/i.test(tail)) return undefined;
    if (tracker.state === 'text') tracker.openTag(tail.endsWith('/'));
    return 'a tag or attribute name';
  }

  /** Gives what follows the value, if that ends in this text. */
  #continueValue(text: string): string {
    const tracker = this.#tracker;
    // Who writes `<img src=${url}/>` doesn't mean the slash for the URL.
    const end = !tracker.quote && text.startsWith('/>') ? 0 : tracker.findValueEnd(text, 0);
    this.#text += end < 0 ? text : text.slice(0, end);
    if (end < 0) return '';
    const rest = text.slice(end + tracker.quote.length);
    this.#closeAttribute();
    tracker.closeValue();
    // Without its attribute, what follows must not run into what came before.
    if (/^[^\s/>]/.test(rest)) this.#text = ' ';
    return rest;
  }

  #startAttribute(): AttributeSegment {
    const { element, attributeName, quote, offset, attributeStart, valueStart } = this.#tracker;
    const text = this.#text;
    const indexOf = (place: number) => Math.max(0, text.length - (offset - place));
    const lead = text.slice(indexOf(attributeStart), indexOf(valueStart - quote.length));
    const prefix = text.slice(indexOf(valueStart));
    this.#text = text.slice(0, indexOf(attributeStart));
    this.#flush();
    this.#text = prefix;
    const rule =
      attributeName === undefined
        ? { refusal: 'an attribute whose name is not written out' }
        : attributeRule(element, attributeName, prefix);
    const mark = quote || '"';
    return { lead: lead + mark, quote: mark, chunks: [], ...rule };
  }

  #takeValueText(): string[] {
    const text = this.#tracker.quote ? this.#text : this.#text.replaceAll('"', '&quot;');
    this.#text = '';
    return text ? [text] : [];
  }

  #closeAttribute(): void {
    if (!this.#attribute) return;
    this.#attribute.chunks.push(...this.#takeValueText());
    this.#segments.push(this.#attribute);
    this.#attribute = undefined;
  }

  #flush(): void {
    if (this.#text) this.#segments.push(this.#text);
    this.#text = '';
  }
}
