import { utf8 } from '../source/encoding/codec.js';
import { Source } from '../source/source.js';
import { Markup, type Piece } from './markup.js';

// A page that is not really UTF-8 keeps its bytes, also where it must become a string. Each byte that UTF-8 can't read
// travels as a private-use character.

const FIRST = 0x10ff00;
const STAND_INS = /([\u{10ff80}-\u{10ffff}]+)/u;
const SEQUENCES =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

/** If `holdsRawBytes`, what is made of the text must go through `withRawBytes`. */
export function readKeepingBytes(source: Source, start: number, end: number): { text: string; holdsRawBytes: boolean } {
  const text = source.text(start, end);
  if (source.codec !== utf8 || !text.includes('\ufffd')) return { text, holdsRawBytes: false };
  const kept = source.ascii(start, end).replace(SEQUENCES, (bytes, at) => {
    return bytes.length > 1
      ? source.text(start + at, start + at + bytes.length)
      : String.fromCodePoint(FIRST + bytes.charCodeAt(0));
  });
  return { text: kept, holdsRawBytes: kept !== text };
}

/** For finished output. */
export function withRawBytes(piece: Piece): Markup {
  const output = new Markup();
  Markup.of(piece).forEachLeaf((leaf) => {
    if (typeof leaf === 'string') addText(output, leaf);
    else if (leaf.kind === 'page') output.addPage(leaf.source, leaf.start, leaf.end);
    else output.addMarker(leaf.kind, leaf.key, withRawBytes(leaf.content as Markup));
  });
  return output;
}

function addText(output: Markup, text: string): void {
  text.split(STAND_INS).forEach((part, index) => {
    const bytes = index % 2 ? Uint8Array.from([...part], (char) => (char.codePointAt(0) ?? 0) - FIRST) : undefined;
    if (bytes) output.addPage(new Source(bytes), 0, bytes.length);
    else output.add(part);
  });
}
