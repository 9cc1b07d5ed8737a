import { allocate, concat } from './bytes.js';
import { utf8 } from './encoding/codec.js';
import { type Origin, PAGE_START, Source } from './source.js';

/** Makes a source from a string. The scanner reads `masked`, which must be as long as `text` in UTF-8. */
export function textSource(text: string, origin: Origin = PAGE_START, masked = text): Source {
  const bytes = encodeLong(text);
  return new Source(bytes, masked === text ? bytes : utf8.encode(masked), 0, utf8, origin);
}

const encoder = new TextEncoder();

/**
 * Encodes into a buffer of a guessed size, because `encode` reads the string twice, first to measure it. Most pages are
 * nearly all ASCII, so the guess is usually enough.
 */
function encodeLong(text: string): Uint8Array {
  if (text.length < 4096) return utf8.encode(text);
  const bytes = allocate(Math.ceil(text.length * 1.5));
  const { read, written } = encoder.encodeInto(text, bytes);
  const start = bytes.subarray(0, written);
  return read === text.length ? start : concat([start, utf8.encode(text.slice(read))]);
}
