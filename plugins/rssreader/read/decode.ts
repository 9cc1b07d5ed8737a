import { getBOMEncoding, isomorphicDecode, normalizeEncoding, TextDecoder } from '@exodus/bytes/encoding.js';
import { looksWestern, soundShare, WESTERN, withoutUtf8 } from './encoding-clues.js';
import { firstOf } from './item.js';

const lenient = (bytes: Uint8Array, encoding: string) => new TextDecoder(encoding).decode(bytes);

function strict(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function fromUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 0; at + 4 <= bytes.length; ) {
    const points: number[] = [];
    for (; at + 4 <= bytes.length && points.length < 4096; at += 4) {
      const point = view.getUint32(at, littleEndian);
      points.push(point > 0x10ffff ? 0xfffd : point);
    }
    text += String.fromCodePoint(...points);
  }
  return text;
}

/** A feed starts with ASCII, so a wide encoding shows in its zero bytes even without a byte-order mark. */
function fromMarkedOrWide(bytes: Uint8Array): string | undefined {
  const [a, b, c, d] = bytes;
  if (a === 0 && b === 0 && d) return fromUtf32(bytes, false);
  if (a && c === 0 && d === 0) return fromUtf32(bytes, true);
  const marked = getBOMEncoding(bytes);
  // A template's mark is often put in front of text in another encoding, so that of UTF-8 proves nothing.
  if (marked) return marked === 'utf-8' ? undefined : lenient(bytes, marked);
  if (a === 0 && c === 0) return lenient(bytes, 'utf-16be');
  return b === 0 && d === 0 ? lenient(bytes, 'utf-16le') : undefined;
}

/** The legacy encodings that the header and the document name, the likelier first. */
function namedEncodings(bytes: Uint8Array, contentType: string): string[] {
  const head = isomorphicDecode(bytes.subarray(0, 1024));
  const [served, declared] = [
    /charset\s*=\s*["']?([\w.:-]+)/i.exec(contentType),
    /<(?:\?xml|meta)\s[^<>]*?(?:encoding|charset)\s*=\s*["']?([\w.:-]+)/i.exec(head),
  ].map(
    (match) =>
      match && (normalizeEncoding(match[1]) ?? normalizeEncoding(match[1].replace(/^(?:cp|win)-?/i, 'windows-'))),
  );
  // Latin-1 in a header is as a rule the server's default, and no statement about this file.
  const ordered = served === WESTERN ? [declared, served] : [served, declared];
  return ordered.filter((name): name is string => !!name && !/^(?:utf-|replacement)/.test(name));
}

/** A feed's text. Labels are often wrong, so what the bytes prove comes first. */
export function decode(source: Uint8Array, contentType: string): string {
  const wide = fromMarkedOrWide(source);
  if (wide !== undefined) return wide;
  const bytes = getBOMEncoding(source) ? source.subarray(3) : source;
  const named = namedEncodings(bytes, contentType);
  // This one has seven bits, so it would pass for UTF-8.
  const utf8 = (named[0] === 'iso-2022-jp' ? strict(bytes, named[0]) : undefined) ?? strict(bytes, 'utf-8');
  if (utf8 !== undefined) return utf8;

  const likeliest = named[0] ?? WESTERN;
  const western = likeliest === WESTERN ? withoutUtf8(bytes) : undefined;
  // A CMS that cuts a summary by bytes leaves a few broken characters in UTF-8.
  if (soundShare(lenient(western ?? bytes, 'utf-8')) > (western ? 0.5 : 0.8)) return lenient(bytes, 'utf-8');
  if (!western) {
    return firstOf(named, (name) => (name === WESTERN ? null : strict(bytes, name))) ?? lenient(bytes, likeliest);
  }
  if (named.length > 0 || looksWestern(western)) return lenient(western, WESTERN);
  throw new Error(
    'it is not UTF-8, and names no other encoding. Its XML declaration or its Content-Type must name one',
  );
}
