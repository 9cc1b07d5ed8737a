import { absolute, type Enclosure, firstOf } from './item.js';
import { enclosureOf, isAvatar, mainEnclosure } from './media.js';
import { imageIn } from './text.js';
import { BODIES, type Field, type Find, POINTERS } from './xml-fields.js';

/** Text counts as an address only if it looks like one, since it may be a caption. */
const addressOf = ({ url, href, value }: Field) =>
  url || href || (/[/.]\w/.test(value) && !/\s/.test(value.trim()) ? value : undefined);

const enclosureLinks = (find: Find) => find('link').filter(({ rel = '' }) => /(?:^|[\s/])enclosure(?:\s|$)/i.test(rel));

function isImage(field: Field): boolean {
  const { name, type, medium } = field;
  if (name === 'media:thumbnail' || name === 'itunes:image' || name === 'image') return true;
  const kind = medium || type;
  if (kind) return /^image/i.test(kind);
  const extension = /\.(\w+)(?:[?#]|$)/.exec(addressOf(field) ?? '')?.[1] ?? '';
  // Newspapers give pictures as media:content, often with no type and no extension.
  return (name === 'media:content' ? /^(?!mp[34]|m4[av]|webm|ogg|mov)/i : /^(?:jpe?g|png|gif|webp|avif)$/i).test(
    extension,
  );
}

export function imageOf(find: Find, base: string): string | null {
  const attached = [...find(...POINTERS), ...enclosureLinks(find)].filter(isImage);
  const urls = attached.map((field) => absolute(addressOf(field), field.base));
  return (
    urls.find((url) => url && !isAvatar(url)) ??
    firstOf(find(...BODIES), (field) => imageIn(field.value, field.base ?? base))
  );
}

export function enclosureIn(find: Find): Enclosure | null {
  const recordings = find('media:content').filter(({ medium, type }) => /^(?:audio|video)/i.test(type || medium || ''));
  return mainEnclosure(
    [...find('enclosure'), ...enclosureLinks(find), ...recordings].map((field) =>
      enclosureOf(addressOf(field), field.base, field.type, field.length ?? field.filesize),
    ),
  );
}
