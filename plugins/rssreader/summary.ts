import { CUT, type Entry, type Item, MAX_DESCRIPTION } from './read/item.js';

/** These scripts put no space between words. */
const UNSPACED =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;
const HAS_WORD = /[\p{L}\p{N}\p{Extended_Pictographic}\p{Regional_Indicator}]/u;
const OPENING_MARKS = /[\p{Ps}\p{Pi}]{0,8}$/u;
const WINDOW = 256;

let segmenter: Intl.Segmenter | undefined;

/**
 * Yields where words start in text without spaces. The segmenter is slow on long text, so it gets a window at a time.
 */
function* startsInRun(run: string): Generator<number> {
  segmenter ??= new Intl.Segmenter('en', { granularity: 'word' });
  for (let at = 0, size = WINDOW; at < run.length; ) {
    const isLast = at + size >= run.length;
    let done = 0;
    for (const { index, segment } of segmenter.segment(run.slice(at, at + size))) {
      // Near the window's end, what follows could still change a boundary.
      if (!isLast && index + segment.length > size - 32) break;
      if (HAS_WORD.test(segment)) yield at + index;
      done = index + segment.length;
    }
    at += done;
    size = done ? WINDOW : size * 2;
  }
}

/** Yields where each word starts, including its opening quote or bracket. A dash between spaces is not a word. */
function* wordStarts(text: string): Generator<number> {
  for (const { 0: run, index } of text.matchAll(/\S+/g)) {
    if (!UNSPACED.test(run)) {
      if (HAS_WORD.test(run)) yield index;
      continue;
    }
    for (const start of startsInRun(run)) {
      yield index + start - (OPENING_MARKS.exec(run.slice(Math.max(0, start - 8), start))?.[0].length ?? 0);
    }
  }
}

interface SummaryOptions {
  skip: number;
  words: number;
  endwith: string;
}

/** Drops `skip` words and keeps the next `words`, with `endwith` if more followed. */
function summarise(text: string | null, { skip, words, endwith }: SummaryOptions): string | null {
  if (!text || words === 0) return null;
  let from = skip === 0 ? 0 : text.length;
  let count = 0;
  for (const start of wordStarts(text)) {
    if (count === skip && skip > 0) from = start;
    if (count++ === skip + words) return text.slice(from, start).trimEnd() + endwith;
  }
  const rest = text.slice(from);
  const wasCutOnReading = text.length > MAX_DESCRIPTION - 64 && rest.endsWith(CUT);
  return wasCutOnReading ? rest.slice(0, -CUT.length) + endwith : rest || null;
}

// The last summary is memoised, because a cached item is shown to many visitors, usually with the same options.
const lastSummaries = new WeakMap<Entry, { options: SummaryOptions; item: Item }>();

/** Returns the item as templates see it, with its description truncated. */
export function summarised(entry: Entry, options: SummaryOptions): Item {
  const { skip, words, endwith } = options;
  let last = lastSummaries.get(entry);
  if (last?.options.skip !== skip || last.options.words !== words || last.options.endwith !== endwith) {
    const { id, dayOnly, ...item } = entry;
    last = {
      options: { skip, words, endwith },
      item: Object.freeze({ ...item, description: summarise(item.description, options) }),
    };
    lastSummaries.set(entry, last);
  }
  return last.item;
}
