import type { Token } from './xml-tokens.js';

const MAX_PREFIXES = 256;

/** Maps each namespace to its usual prefix, whichever prefix a feed declares. RSS and Atom get no prefix. */
const VOCABULARIES: [RegExp, string][] = [
  [/w3\.org\/2005\/atom|purl\.org\/atom\/ns|purl\.org\/rss\/1\.0\/?$|purl\.org\/net\/rss1\.1/i, ''],
  [/userland\.com\/rss|harvard\.edu\/tech\/rss|netscape\.com\/rdf\/simple|purl\.oclc\.org\/net\/rss_2\.0\/enc/i, ''],
  [/purl\.org\/dc\//i, 'dc:'],
  [/purl\.org\/rss\/1\.0\/modules\/content/i, 'content:'],
  [/search\.yahoo\.com\/mrss/i, 'media:'],
  [/itunes\.com\/dtds/i, 'itunes:'],
];

const usualPrefixOf = (uri = '') => VOCABULARIES.find(([known]) => known.test(uri))?.[1];

/** Normalises namespace prefixes, so that each element has the name that it has in most feeds. */
export class Names {
  readonly #prefixes = new Map([
    ['atom', ''],
    ['dcterms', 'dc:'],
  ]);

  of({ name }: Token, attributes: Map<string, string>): string {
    for (const [attribute, uri] of attributes) {
      if (!attribute.startsWith('xmlns:') || this.#prefixes.size >= MAX_PREFIXES) continue;
      // XHTML is often the default namespace of an RSS or Atom field, so it counts only when it has a prefix.
      const usual = /w3\.org\/1999\/xhtml/i.test(uri) ? 'xhtml:' : usualPrefixOf(uri);
      if (usual !== undefined) this.#prefixes.set(attribute.slice('xmlns:'.length), usual);
    }
    const colon = name.indexOf(':');
    const local = name.slice(colon + 1);
    const prefix = colon < 0 ? usualPrefixOf(attributes.get('xmlns')) : this.#prefixes.get(name.slice(0, colon));
    return prefix === undefined ? name : prefix + local;
  }

  /**
   * Returns the element's local name if it is a feed's root. Except on `rdf`, the root's prefix then stands for RSS or
   * Atom, whatever its URI.
   */
  ofRoot({ name }: Token): string | undefined {
    const [, prefix, root] = /^(?:(.+):)?(rss|feed|channel|rdf)$/.exec(name) ?? [];
    if (prefix && root !== 'rdf') this.#prefixes.set(prefix, '');
    return root;
  }
}
