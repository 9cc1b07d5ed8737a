import type { Codec } from '../../source/encoding/codec.js';

/** These constants classify the characters that editors put in a tag in place of spaces and straight quotes. */
export const OTHER = 0;
export const BLANK = 1;
/** A character that is a blank between words but part of a word inside one, like a joiner in Persian or an emoji. */
export const SOFT_BLANK = 2;
export const DOUBLE = 4;
export const SINGLE = 8;
/** This flag joins `DOUBLE` or `SINGLE` if the mark may be plain text, as in `separator=»`, or an inner quotation. */
export const WEAK = 16;

export interface Mark {
  readonly bytes: Uint8Array;
  readonly kind: number;
}

/** Marks, indexed by their first byte. */
export type Marks = ReadonlyMap<number, readonly Mark[]>;

const INVISIBLES = '\u00ad\u061c\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u2060\u2066\u2067\u2068\u2069\ufeff';

/** Visual previews hide data in runs of these. Shorter runs belong to the text, as joiners do in Persian and emoji. */
export const PREVIEW_MARKS =
  '\u200b\u200c\u200d\u2060\u2061\u2062\u2063\ufeff\u{1d173}\u{1d174}\u{1d175}\u{1d176}\u{1d177}\u{1d178}\u{1d179}\u{1d17a}';
export const MIN_PREVIEW_RUN = 4;
const PREVIEW_RUN = new RegExp(`[${PREVIEW_MARKS}]{${MIN_PREVIEW_RUN},}`, 'gu');

export function withoutPreviewMarks(text: string): string {
  return text.replace(PREVIEW_RUN, '');
}

const CHARACTERS: [kind: number, characters: string][] = [
  [BLANK, '\u00a0'],
  [SOFT_BLANK, `${INVISIBLES}${PREVIEW_MARKS}\u2002\u2003\u2007\u2009\u200a\u202f\u3000`],
  [DOUBLE, '"“”„″'],
  [SINGLE, "'‘’‚′"],
  [DOUBLE | WEAK, '«»‟＂「」《》״'],
  [SINGLE | WEAK, '‹›‛『』〈〉'],
];

const KINDS = new Map(CHARACTERS.flatMap(([kind, characters]) => [...characters].map((char) => [char, kind] as const)));

export function kindOf(text: string): number {
  return KINDS.get(text) ?? OTHER;
}

/** Returns the marks beyond ASCII that an encoding can represent. */
export function marksIn(codec: Codec): Marks {
  const marks = new Map<number, Mark[]>();
  for (const [char, kind] of KINDS) {
    const bytes = Uint8Array.from(codec.encode(char));
    if (bytes[0] >= 0x80) marks.set(bytes[0], [...(marks.get(bytes[0]) ?? []), { kind, bytes }]);
  }
  return marks;
}

/** Removes invisible characters, turns other whitespace into plain spaces, and trims the text. */
export function visible(text: string): string {
  return /[^!-~]/.test(text) ? text.replace(INVISIBLE, '').replace(/\s+/g, ' ').trim() : text;
}

const INVISIBLE = new RegExp([...INVISIBLES].join('|'), 'g');
