import { absolute, MAX_ITEMS } from './item.js';
import type { Pace } from './pace.js';
import { FIELDS, FieldWriter, isOneOf, POINTERS } from './xml-fields.js';
import { attributesOf, type Token, tokensOf } from './xml-tokens.js';

const MAX_DEPTH = 64;
const MAX_LINKS = 16;

/** The usual prefix of each vocabulary, whichever one a feed gives it. RSS and Atom get none. */
const VOCABULARIES: [RegExp, string][] = [
  [/w3\.org\/2005\/atom|purl\.org\/atom\/ns|purl\.org\/rss\/1\.0\/?$/i, ''],
  [/purl\.org\/dc\//i, 'dc:'],
  [/purl\.org\/rss\/1\.0\/modules\/content/i, 'content:'],
  [/search\.yahoo\.com\/mrss/i, 'media:'],
  [/itunes\.com\/dtds/i, 'itunes:'],
];

interface Element {
  tag: string;
  /** `feed` and `item` hold fields, and so does a `group` in an item. */
  role: 'feed' | 'item' | 'group' | 'other';
  base: string;
}

/** Finds a feed's items, and writes the fields of each as well-formed XML. */
class Repair {
  readonly items: string[] = [];
  /** The fields that all items inherit. */
  inherited = '';
  root: string | undefined;
  closed = false;
  readonly #open: Element[] = [];
  readonly #prefixes = new Map([
    ['atom', ''],
    ['dcterms', 'dc:'],
  ]);
  #item: { tag: string; xml: string; counts: Map<string, number> } | undefined;
  #field: FieldWriter | undefined;

  constructor(private readonly url: string) {}

  take(token: Token): void {
    if (this.#field) {
      // A field whose closer is missing ends with its item.
      const endsItem = token.kind === 'close' && token.name === this.#item?.tag;
      if (endsItem || this.#field.take(token)) this.#keep(this.#field);
      if (!endsItem) return;
    }
    if (token.kind === 'close') this.#close(token.name);
    else if (token.name) this.#enter(token);
  }

  #enter(token: Token): void {
    const attributes = attributesOf(token);
    const name = this.#nameOf(token, attributes);
    if (!this.root && !/^(?:rss|feed|channel|(?:.+:)?rdf)$/.test(name)) return;
    this.root ??= name;
    const isItem = name === 'item' || name === 'entry';
    if (isItem && this.#open.at(-1)?.role === 'item') this.#close(token.name);

    const parent = this.#open.at(-1);
    const outerBase = parent?.base ?? this.url;
    const base = absolute(attributes.get('xml:base'), outerBase) ?? outerBase;
    const inItem = parent?.role === 'item' || parent?.role === 'group';
    let role: Element['role'] = name === 'feed' || name === 'channel' ? 'feed' : 'other';
    if (isItem && !this.#item) {
      role = 'item';
      const about = new FieldWriter('id', token, new Map([['href', attributes.get('rdf:about') ?? '']]));
      this.#item = { tag: token.name, xml: about.toXml(), counts: new Map() };
    } else if (inItem && (name === 'media:group' || name === 'media:content')) {
      role = 'group';
    }
    if (isOneOf(FIELDS, name) && (inItem || (name === 'author' && parent?.role === 'feed' && !this.#item))) {
      this.#field = new FieldWriter(name, token, attributes.set('base', base));
      const isPointer = isOneOf(POINTERS, name) || (name === 'link' && attributes.has('href'));
      if (isPointer || token.kind === 'empty') this.#keep(this.#field);
      if (role !== 'group') return;
    }
    if (this.#open.length < MAX_DEPTH || role === 'item') this.#open.push({ tag: token.name, role, base });
    if (token.kind === 'empty') this.#close(token.name);
  }

  #nameOf({ name }: Token, attributes: Map<string, string>): string {
    for (const [attribute, uri] of attributes) {
      const usual = attribute.startsWith('xmlns:') ? VOCABULARIES.find(([known]) => known.test(uri)) : undefined;
      if (usual && this.#prefixes.size < 256) this.#prefixes.set(attribute.slice('xmlns:'.length), usual[1]);
    }
    const colon = name.indexOf(':');
    const prefix =
      colon < 0
        ? VOCABULARIES.find(([known]) => known.test(attributes.get('xmlns') ?? ''))?.[1]
        : this.#prefixes.get(name.slice(0, colon));
    return prefix === undefined ? name : prefix + name.slice(colon + 1);
  }

  #keep(field: FieldWriter): void {
    this.#field = undefined;
    if (!this.#item) {
      this.inherited ||= field.toXml();
      return;
    }
    const count = this.#item.counts.get(field.name) ?? 0;
    const repeats = field.name === 'link' || isOneOf(POINTERS, field.name) ? MAX_LINKS : 2;
    if (count < repeats) this.#item.xml += field.toXml();
    this.#item.counts.set(field.name, count + 1);
  }

  #close(tag: string): void {
    const depth = this.#open.findLastIndex((element) => element.tag === tag);
    if (depth < 0) return;
    if (this.#open.splice(depth).some(({ role }) => role === 'item') && this.#item) {
      this.items.push(this.#item.xml);
      this.#item = undefined;
    }
    this.closed = depth === 0;
  }
}

/** The first items of an XML feed, each as the well-formed XML of its fields. Undefined if the text is no feed. */
export async function repairItems(xml: string, url: string, pace: Pace) {
  const repair = new Repair(url);
  let work = 0;
  for (const token of tokensOf(xml)) {
    if (!repair.root && token.name === 'html') return undefined;
    repair.take(token);
    if (repair.closed || repair.items.length >= MAX_ITEMS) break;
    work += 64 + token.text.length;
    if (work < 32_768) continue;
    work = 0;
    await pace();
  }
  const { root, items, inherited, closed } = repair;
  if (!root) return undefined;
  if (!closed && items.length === 0) throw new Error('it breaks off before the end of its first item');
  return { isAtom: root === 'feed', items: items.map((item) => item + inherited) };
}
