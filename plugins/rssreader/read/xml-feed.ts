import { isoDate } from './date.js';
import { absolute, firstOf, type Item, MAX_DESCRIPTION, MAX_LABEL } from './item.js';
import type { Pace } from './pace.js';
import { itemParser } from './parse-item.js';
import { decodeEntities, guessText, htmlToText, imageIn, tidy } from './text.js';
import {
  AUTHORS,
  BODIES,
  DATES,
  elementOf,
  type FieldAttributes,
  type FieldName,
  type ParsedItem,
  POINTERS,
  TITLES,
} from './xml-fields.js';
import { repairItems } from './xml-repair.js';

type Field = FieldAttributes & { name: FieldName; value: string };
/** An item's fields of these names, in the order of the names. */
type Find = (...names: readonly FieldName[]) => Field[];

function textOf({ name, type = '', value }: Field, isAtom: boolean): string {
  if (/html/i.test(type)) return htmlToText(value);
  if (/^(?:text|plain|text\/plain)$/i.test(type)) return value;
  // Atom content may be a picture or a document, in base64.
  if (name === 'content' && /^(?!text\/)[^/]+\/(?!.*xml)/.test(type)) return '';
  if (name === 'description' || name === 'content:encoded') return htmlToText(value);
  return isAtom && name === 'title' ? value : guessText(value);
}

function linkOf(find: Find): string | null {
  const links = find('link').filter(({ rel }) => !rel || /(?:^|[\s/])alternate(?:\s|$)/i.test(rel));
  const rank = ({ href, type }: Field) => (href === undefined ? 0 : !type || /html/i.test(type) ? 1 : 2);
  // A link in CDATA is often escaped as well.
  const written = ({ href, value, base }: Field) => absolute(href ?? value.replaceAll('&amp;', '&'), base);
  // Any id counts as a permalink by default, so only a full URL is believed unless the feed insists.
  const permalink = ({ href, value, base, ispermalink = '' }: Field) =>
    /false/i.test(ispermalink)
      ? null
      : absolute(href ?? value, /true/i.test(ispermalink) && value.includes('/') ? base : undefined);
  return (
    firstOf(
      links.sort((a, b) => rank(a) - rank(b)),
      written,
    ) ?? firstOf(find('guid', 'id'), permalink)
  );
}

function isImage({ name, type, medium, url, href }: Field): boolean {
  if (name === 'media:thumbnail' || name === 'itunes:image') return true;
  const kind = medium || type;
  if (kind) return /^image/i.test(kind);
  const extension = /\.(\w+)(?:[?#]|$)/.exec(url ?? href ?? '')?.[1] ?? '';
  // Newspapers give pictures as media:content, often with no type and no extension.
  return (name === 'media:content' ? /^(?!mp[34]|m4[av]|webm|ogg|mov)/i : /^(?:jpe?g|png|gif|webp|avif)$/i).test(
    extension,
  );
}

function imageOf(find: Find, base: string): string | null {
  const attached = [...find(...POINTERS), ...find('link').filter(({ rel }) => rel === 'enclosure')].filter(isImage);
  return (
    firstOf(attached, (field) => absolute(field.url ?? field.href, field.base)) ??
    firstOf(find(...BODIES), (field) => imageIn(field.value, field.base ?? base))
  );
}

/** RSS writes an author as `ada@example.com (Ada)`, and some feeds as `Ada <ada@example.com>`. */
function authorOf({ value }: Field): string | null {
  const text = tidy(decodeEntities(value), MAX_LABEL) ?? '';
  const [, after, before] = /^[^\s@]+@\S+ \((.+)\)$|^([^<(]+) [<(][^\s@]+@\S+[>)]$/.exec(text) ?? [];
  return tidy(after ?? before ?? guessText(value), MAX_LABEL);
}

function itemOf(parsed: ParsedItem, isAtom: boolean, base: string): Item {
  const find: Find = (...names) =>
    names.flatMap((name) => parsed[elementOf(name)]?.map(({ _: value = '', $ }) => ({ ...$, name, value })) ?? []);
  return {
    title: firstOf(find(...TITLES), (field) => tidy(textOf(field, isAtom), MAX_LABEL)),
    link: linkOf(find),
    description: firstOf(find(...BODIES), (field) => tidy(textOf(field, isAtom), MAX_DESCRIPTION)),
    date: firstOf(find(...DATES), ({ value }) => isoDate(value.trim())),
    author: firstOf(find(...AUTHORS), authorOf),
    image: imageOf(find, base),
  };
}

/** Reads RSS 0.9x and 2.0, RDF or Atom. Undefined if the text is none of these. */
export async function readXmlFeed(xml: string, base: string, pace: Pace): Promise<Item[] | undefined> {
  const feed = await repairItems(xml, base, pace);
  if (!feed) return undefined;
  const parse = await itemParser();
  const items: Item[] = [];
  // One item at a time, since a parse can't be paused.
  for (const fields of feed.items) {
    const parsed = await parse(fields);
    await pace();
    items.push(itemOf(parsed, feed.isAtom, base));
    await pace();
  }
  return items;
}
