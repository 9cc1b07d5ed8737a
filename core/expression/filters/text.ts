import { Markup } from '../../markup/markup.js';
import { toPiece } from '../../markup/values.js';

let graphemeSegmenter: Intl.Segmenter | undefined;
let wordSegmenter: Intl.Segmenter | undefined;

/** Scripts that put no spaces between words. */
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
/** Each step of `Intl.Segmenter` costs time in the length of its whole input, so it gets a little at a time. */
const WINDOW = 256;

export function count(value: unknown, filter: string): number {
  const number = typeof value === 'string' && value.trim() ? Number(value) : value;
  if (typeof number === 'number' && Number.isInteger(number) && number >= 0) return number;
  throw new TypeError(`The filter ${filter} needs a whole number, as in "${filter}: 2".`);
}

function* segments(segmenter: Intl.Segmenter, text: string): Generator<Intl.SegmentData> {
  for (let at = 0; at < text.length; ) {
    const found = [...segmenter.segment(text.slice(at, at + WINDOW))];
    // The last two may belong with what follows the window.
    if (at + WINDOW < text.length) found.length = Math.max(1, found.length - 2);
    for (const each of found) {
      yield each;
      at += each.segment.length;
    }
  }
}

/** Characters as a reader sees them, up to `limit`. */
export function graphemes(text: string, limit = Number.POSITIVE_INFINITY): string[] {
  if (/^[ -\u02ff]*$/.test(text)) return text.slice(0, limit).split('');
  graphemeSegmenter ??= new Intl.Segmenter(undefined, { granularity: 'grapheme' });
  const found: string[] = [];
  for (const { segment } of segments(graphemeSegmenter, text)) if (found.push(segment) >= limit) break;
  return found;
}

export function truncate(text: string, length: number, ending: string): string {
  const kept = graphemes(text, length + 1);
  return kept.length > length ? kept.slice(0, length).join('').trimEnd() + ending : text;
}

export function words(text: string, limit: number, ending: string): string {
  let seen = 0;
  for (const start of wordStarts(text)) if (seen++ === limit) return text.slice(0, start).trimEnd() + ending;
  return text;
}

function* wordStarts(text: string): Generator<number> {
  for (const { 0: run, index } of text.matchAll(/\S+/g)) {
    if (!UNSPACED.test(run)) yield index;
    else {
      wordSegmenter ??= new Intl.Segmenter(undefined, { granularity: 'word' });
      let at = index;
      for (const { segment, isWordLike } of segments(wordSegmenter, run)) {
        if (isWordLike) yield at;
        at += segment.length;
      }
    }
  }
}

export function nl2br(value: unknown): Markup {
  return new Markup().add(String(toPiece(value)).replace(/\r\n?|\n/g, '<br>\n'));
}

export function urlencode(text: string): string {
  return encodeURIComponent(text.toWellFormed()).replace(
    /[!'()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
