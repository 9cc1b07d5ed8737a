import { checkLength } from '../../markup/values.js';
import type { Work } from '../work.js';
import { stepsFor } from '../work.js';

let graphemeSegmenter: Intl.Segmenter | undefined;
let wordSegmenter: Intl.Segmenter | undefined;

/** Matches the writing systems that put no spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** `Intl.Segmenter` gets this many characters at a time, since each segment costs time in the input's whole length. */
export const WINDOW = 256;
const SEGMENTER_STEPS = 16;
const CHUNK_LENGTH = 16_384;

export function count(value: unknown, filter: string): number {
  const number = typeof value === 'string' && value.trim() ? Number(value) : value;
  if (typeof number === 'number' && Number.isInteger(number) && number >= 0) return number;
  throw new TypeError(`The filter ${filter} needs a whole number, as in "${filter}: 2".`);
}

/** Returns the segments of one window of the text, starting at `at`. */
function segmentsAt(segmenter: Intl.Segmenter, text: string, at: number): Intl.SegmentData[] {
  const found = [...segmenter.segment(text.slice(at, at + WINDOW))];
  // The last two segments may belong with what follows the window.
  if (at + WINDOW < text.length) found.length = Math.max(1, found.length - 2);
  return found;
}

/** Calls `visit` with batches of graphemes (characters as a reader sees them), until it returns false. */
function* forEachGraphemeBatch(text: string, visit: (graphemes: string[]) => unknown): Work<void> {
  for (let at = 0; at < text.length; ) {
    const ahead = text.slice(at, at + WINDOW + 1);
    const isPlain = /^[ -\u02ff]*$/.test(ahead);
    graphemeSegmenter ??= isPlain ? undefined : new Intl.Segmenter(undefined, { granularity: 'grapheme' });
    const found =
      isPlain || !graphemeSegmenter
        ? ahead.slice(0, WINDOW).split('')
        : segmentsAt(graphemeSegmenter, text, at).map(({ segment }) => segment);
    for (const grapheme of found) at += grapheme.length;
    if (visit(found) === false) return;
    if (at < text.length) yield isPlain ? stepsFor(WINDOW) : WINDOW;
  }
}

export function* countGraphemes(text: string): Work<number> {
  let total = 0;
  yield* forEachGraphemeBatch(text, (found) => {
    total += found.length;
  });
  return total;
}

export function* reversed(text: string): Work<string> {
  const chunks: string[] = [];
  yield* forEachGraphemeBatch(text, (found) => chunks.push(found.reverse().join('')));
  return chunks.reverse().join('');
}

export function* truncate(text: string, length: number, ending: string): Work<string> {
  if (text.length <= length) return text;
  let left = length;
  let end = 0;
  yield* forEachGraphemeBatch(text, (found) => {
    for (const grapheme of found.slice(0, left)) end += grapheme.length;
    left -= found.length;
    return left > 0;
  });
  return end < text.length ? text.slice(0, end).trimEnd() + ending : text;
}

export function* words(text: string, limit: number, ending: string): Work<string> {
  const cutAt = (start: number) => text.slice(0, start).trimEnd() + ending;
  let seen = 0;
  for (const { 0: run, index } of text.matchAll(/\S+/g)) {
    if (!UNSPACED.test(run)) {
      if (seen++ === limit) return cutAt(index);
      if (seen % WINDOW === 0) yield WINDOW;
      continue;
    }
    wordSegmenter ??= new Intl.Segmenter(undefined, { granularity: 'word' });
    for (let at = 0; at < run.length; ) {
      const from = at;
      for (const { segment, isWordLike } of segmentsAt(wordSegmenter, run, from)) {
        if (isWordLike && seen++ === limit) return cutAt(index + at);
        at += segment.length;
      }
      if (text.length > WINDOW) yield at - from + SEGMENTER_STEPS;
    }
  }
  return text;
}

/** Transforms a text a chunk at a time, so that it can stop as soon as the result is too long. */
export function* transformInChunks(text: string, change: (chunk: string) => string, valueBytes: number): Work<string> {
  let result = '';
  for (let at = 0; at < text.length; ) {
    // A chunk never ends inside a surrogate pair or a CR LF.
    const end = at + CHUNK_LENGTH + (/[\r\ud800-\udbff]/.test(text[at + CHUNK_LENGTH - 1] ?? '') ? 1 : 0);
    result += change(text.slice(at, end));
    checkLength(result.length, valueBytes);
    at = end;
    if (at < text.length) yield stepsFor(CHUNK_LENGTH);
  }
  return result;
}

export function urlencode(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
