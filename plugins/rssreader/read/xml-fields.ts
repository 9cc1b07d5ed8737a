/** These fields hold an item's text, in order of preference. */
export const BODIES = [
  'description',
  'summary',
  'abstract',
  'dc:abstract',
  'content:encoded',
  'content',
  'xhtml:body',
  'body',
  'fullitem',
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
export const AUTHORS = ['dc:creator', 'author', 'dc:author', 'itunes:author', 'managingeditor'] as const;
/** These fields hold a URL, in an attribute or else as their text. */
export const URL_FIELDS = ['media:thumbnail', 'media:content', 'enclosure', 'itunes:image', 'image'] as const;
export const FIELDS = [...BODIES, ...DATES, ...TITLES, ...AUTHORS, ...URL_FIELDS, 'link', 'guid', 'id'] as const;
export type FieldName = (typeof FIELDS)[number];

/**
 * A field keeps these attributes. The repair adds the last three: the field's base URL, the element that the field is
 * inherited from, and whether the field has elements in it.
 */
export const ATTRIBUTES = [
  'type',
  'mode',
  'rel',
  'href',
  'url',
  'medium',
  'length',
  'filesize',
  'ispermalink',
  'base',
  'from',
  'nested',
] as const;
export type FieldAttributes = Partial<Record<(typeof ATTRIBUTES)[number], string>>;

/** rss-parser returns a field in this shape, with its text in `_` and its attributes in `$`. */
export interface ParsedField {
  _?: string;
  $?: FieldAttributes;
}
export type ParsedItem = Partial<Record<string, ParsedField[]>>;

/**
 * Returns a field's element name in repaired XML. The name is changed because rss-parser strips tags, in quadratic
 * time, from the elements that it knows.
 */
export const elementOf = (name: string) => `field.${name.replace(':', '.')}`;

export const isOneOf = <T extends string>(names: readonly T[], name: string): name is T => names.includes(name as T);

export type Field = FieldAttributes & { name: FieldName; value: string };
/** Returns the fields that have these names, in the order of the names. */
export type Find = (...names: readonly FieldName[]) => Field[];

export function finderOf(parsed: ParsedItem): Find {
  return (...names) =>
    names.flatMap((name) => parsed[elementOf(name)]?.map(({ _: value = '', $ }) => ({ ...$, name, value })) ?? []);
}
