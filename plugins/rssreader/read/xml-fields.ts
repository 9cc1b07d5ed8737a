import { escapeUTF8 } from 'entities';
import { MAX_MARKUP, MAX_URL } from './item.js';
import { decodeEntities } from './text.js';
import type { Token } from './xml-tokens.js';

/** Fields that hold an item's text, the best first. */
export const BODIES = [
  'description',
  'summary',
  'content:encoded',
  'content',
  'media:description',
  'itunes:summary',
  'dc:description',
  'itunes:subtitle',
] as const;
export const DATES = [
  'pubdate',
  'published',
  'issued',
  'dc:date',
  'dc:issued',
  'dc:created',
  'created',
  'updated',
  'modified',
  'dc:modified',
] as const;
export const TITLES = ['title', 'dc:title', 'media:title', 'itunes:title'] as const;
export const AUTHORS = ['dc:creator', 'author', 'itunes:author'] as const;
/** Fields that say all in their attributes. */
export const POINTERS = ['media:thumbnail', 'media:content', 'enclosure', 'itunes:image'] as const;
export const FIELDS = [...BODIES, ...DATES, ...TITLES, ...AUTHORS, ...POINTERS, 'link', 'guid', 'id'] as const;
export type FieldName = (typeof FIELDS)[number];

const ATTRIBUTES = ['type', 'rel', 'href', 'url', 'medium', 'ispermalink', 'base'] as const;
export type FieldAttributes = Partial<Record<(typeof ATTRIBUTES)[number], string>>;

/** A field as rss-parser gives it: its text, and its attributes. */
export interface ParsedField {
  _?: string;
  $?: FieldAttributes;
}
export type ParsedItem = Partial<Record<string, ParsedField[]>>;

/** A field's element in repaired XML. rss-parser strips tags, in quadratic time, from the names that it knows. */
export const elementOf = (name: string) => `field.${name.replace(':', '.')}`;

export const isOneOf = <T extends string>(names: readonly T[], name: string): name is T => names.includes(name as T);

/** Gathers what is inside a field, markup that should have been escaped included, and writes it as well-formed XML. */
export class FieldWriter {
  #value = '';
  #nested = 0;
  #complete = false;
  readonly #max: number;
  readonly #xhtml: boolean;

  constructor(
    readonly name: FieldName,
    private readonly opener: Token,
    private readonly attributes: Map<string, string>,
  ) {
    this.#max = isOneOf(BODIES, name) ? MAX_MARKUP : 2 * MAX_URL;
    this.#xhtml = /xhtml/i.test(attributes.get('type') ?? '');
  }

  /** Takes the next token, and says whether it was the field's closer. */
  take(token: Token): boolean {
    const { kind, name } = token;
    if (name === this.opener.name) {
      if (kind === 'close' && this.#nested-- === 0) return true;
      if (kind === 'open' && this.#xhtml) this.#nested++;
    }
    // Of an Atom person, only the name is wanted.
    if (this.name === 'author' && /(?:^|:)name$/.test(name) && !this.#complete) {
      if (kind === 'close') this.#complete = true;
      else this.#value = '';
    } else if (!this.#complete && this.#value.length < this.#max) {
      this.#value += this.#valueOf(token);
    }
    return false;
  }

  #valueOf({ kind, text: whole }: Token): string {
    const text = whole.slice(0, this.#max);
    if (kind === 'other') return '';
    if (kind === 'text') return this.#xhtml ? text : decodeEntities(text);
    if (kind === 'cdata') return this.#xhtml ? escapeUTF8(text) : text;
    return text.replace(/^(<\/?)[\w.-]+:/, '$1');
  }

  toXml(): string {
    const attributes = ATTRIBUTES.filter((name) => this.attributes.has(name))
      .map((name) => ` ${name}="${escapeUTF8(this.attributes.get(name) ?? '')}"`)
      .join('');
    const element = elementOf(this.name);
    return `<${element}${attributes}><![CDATA[${this.#value.replaceAll(']]>', ']]]]><![CDATA[>')}]]></${element}>`;
  }
}
