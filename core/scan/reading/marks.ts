import type { Codec } from '../../source/encoding/codec.js';

/** The kinds of character that editors put in a tag in place of spaces and straight quotes. */
export const OTHER = 0;
export const BLANK = 1;
/** A blank between words, but inside one it belongs to the word, as a joiner does in Persian or an emoji. */
export const SOFT_BLANK = 2;
export const DOUBLE = 4;
export const SINGLE = 8;
/** With either of those: a mark that is also plain text, as in `separator=»`, or a quotation within a value. */
export const WEAK = 16;

export interface Mark {
  readonly bytes: Uint8Array;
  readonly kind: number;
}

/** By first byte. */
export type Marks = ReadonlyMap<number, readonly Mark[]>;

const INVISIBLES = '\u00ad\u061c\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u2060\u2066\u2067\u2068\u2069\ufeff';

const CHARACTERS: [kind: number, characters: string][] = [
  [BLANK, '\u00a0'],
  [SOFT_BLANK, `${INVISIBLES}\u2002\u2003\u2007\u2009\u200a\u202f\u3000`],
  [DOUBLE, '"“”„″'],
  [SINGLE, "'‘’‚′"],
  [DOUBLE | WEAK, '«»‟＂「」《》״'],
  [SINGLE | WEAK, '‹›‛『』〈〉'],
];

const KINDS = new Map(CHARACTERS.flatMap(([kind, characters]) => [...characters].map((char) => [char, kind] as const)));

export function kindOf(text: string): number {
  return KINDS.get(text) ?? OTHER;
}

/** The marks beyond ASCII that an encoding can write. */
export function marksIn(codec: Codec): Marks {
  const marks = new Map<number, Mark[]>();
  for (const [char, kind] of KINDS) {
    const bytes = Uint8Array.from(codec.encode(char));
    if (bytes[0] >= 0x80) marks.set(bytes[0], [...(marks.get(bytes[0]) ?? []), { kind, bytes }]);
  }
  return marks;
}

/** Text without what can't be seen, with a plain space for any other, and none at its ends. */
export function visible(text: string): string {
  return /[^!-~]/.test(text) ? text.replace(INVISIBLE, '').replace(/\s+/g, ' ').trim() : text;
}

const INVISIBLE = new RegExp([...INVISIBLES].join('|'), 'g');
