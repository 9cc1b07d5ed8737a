// Noise is what a tool has put into a tag, and the editor never typed: the tags of bold or coloured text, and the runs of
// zero-width characters in which a visual preview hides where a string comes from.
import { GREATER_THAN, isLetter, LESS_THAN, SLASH, toLower } from '../../source/bytes.js';
import { utf8 } from '../../source/encoding/codec.js';
import { FORMATTING_TAG } from '../tokens/formatting.js';
import { END, type Lexer } from './lexer.js';
import { MIN_PREVIEW_RUN, PREVIEW_MARKS } from './marks.js';

/** Text that is pasted from a page comes in a `<span>` with every computed style. */
const MAX_TAG = 4096;
/** React writes this between two text nodes. */
const TEXT_SEPARATOR = [Uint8Array.from(utf8.encode('<!-- -->'))];
const LETTER_A = 0x61;
const MARK_BYTES = [...PREVIEW_MARKS].map((char) => Uint8Array.from(utf8.encode(char)));

export function mayStartNoise(byte: number): boolean {
  return byte === LESS_THAN || byte === 0xe2 || byte === 0xef || byte === 0xf0;
}

/** Returns the length of the noise at `at`, or 0. */
export function noiseAt(lexer: Lexer, at: number): number {
  const byte = lexer.byteAt(at);
  if (!mayStartNoise(byte)) return 0;
  return byte === LESS_THAN ? lexer.match(TEXT_SEPARATOR, at) || formattingAt(lexer, at) : previewRunAt(lexer, at);
}

function formattingAt(lexer: Lexer, at: number): number {
  const first = lexer.byteAt(lexer.byteAt(at + 1) === SLASH ? at + 2 : at + 1);
  // Links often follow a bracket, and are no formatting.
  if (!isLetter(first) || toLower(first) === LETTER_A) return 0;
  let end = at + 1;
  for (let byte = 0; byte !== GREATER_THAN; byte = lexer.byteAt(end++)) {
    if (byte === END || byte === LESS_THAN || end - at > MAX_TAG) return 0;
  }
  const { source } = lexer;
  return FORMATTING_TAG.test(source.ascii(source.base + at, source.base + end)) ? end - at : 0;
}

function previewRunAt(lexer: Lexer, at: number): number {
  if (lexer.source.codec !== utf8) return 0;
  let end = at;
  let count = 0;
  for (let length = lexer.match(MARK_BYTES, end); length > 0; length = lexer.match(MARK_BYTES, end)) {
    end += length;
    count++;
  }
  return count >= MIN_PREVIEW_RUN ? end - at : 0;
}
