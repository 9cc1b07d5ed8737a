import { utf8 } from './encoding/codec.js';
import { NOT_THE_PAGE, Source } from './source.js';

// A page with invalid UTF-8 keeps its bytes even where it must become a string. Each invalid byte is represented by a
// private-use character, called a stand-in.

const STAND_IN_BASE = 0x10ff00;
const STAND_INS = /([\u{10ff80}-\u{10ffff}]+)/u;
const SEQUENCES =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

/**
 * Decodes a range of a page. If `hasRawBytes` is true, any output derived from the text must go through
 * `splitAtRawBytes`.
 */
export function readKeepingBytes(source: Source, start: number, end: number): { text: string; hasRawBytes: boolean } {
  const text = source.text(start, end);
  if (source.codec !== utf8 || !text.includes('\ufffd')) return { text, hasRawBytes: false };
  const kept = source.ascii(start, end).replace(SEQUENCES, (bytes, at) => {
    return bytes.length > 1
      ? source.text(start + at, start + at + bytes.length)
      : String.fromCodePoint(STAND_IN_BASE + bytes.charCodeAt(0));
  });
  return { text: kept, hasRawBytes: kept !== text };
}

/** Splits a text into plain strings, and sources that contain the original bytes of its stand-ins. */
export function splitAtRawBytes(text: string): (string | Source)[] {
  return text.split(STAND_INS).map((part, index) => {
    if (index % 2 === 0) return part;
    const bytes = Uint8Array.from([...part], (char) => (char.codePointAt(0) ?? 0) - STAND_IN_BASE);
    return new Source(bytes, bytes, 0, utf8, NOT_THE_PAGE);
  });
}
