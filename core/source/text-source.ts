import { allocate, concat } from './bytes.js';
import { utf8 } from './encoding/codec.js';
import { type Origin, PAGE_START, Source } from './source.js';

/** `masked` is what the scanner should see in place of the text, of the same length in UTF-8. */
export function textSource(text: string, origin: Origin = PAGE_START, masked = text): Source {
  const bytes = encodeLong(text);
  return new Source(bytes, masked === text ? bytes : utf8.encode(masked), 0, utf8, origin);
}

const encoder = new TextEncoder();

/** `encode` reads the string twice, first for its length. Most pages are nearly ASCII, so a guess does. */
function encodeLong(text: string): Uint8Array {
  if (text.length < 4096) return utf8.encode(text);
  const bytes = allocate(Math.ceil(text.length * 1.5));
  const { read, written } = encoder.encodeInto(text, bytes);
  const start = bytes.subarray(0, written);
  return read === text.length ? start : concat([start, utf8.encode(text.slice(read))]);
}
