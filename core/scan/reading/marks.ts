import type { Codec } from '../../source/encoding/codec.js';

/** The kinds of character that editors put in a tag in place of spaces and straight quotes. */
export const OTHER = 0;
export const BLANK = 1;
export const DOUBLE = 2;
export const SINGLE = 3;

export interface Mark {
  readonly bytes: Uint8Array;
  readonly kind: number;
}

const CHARACTERS: [kind: number, characters: string][] = [
  [BLANK, '\u00a0'],
  [DOUBLE, '"“”„″'],
  [SINGLE, "'‘’‚′"],
];

export function kindOf(text: string): number {
  return text.length === 1 ? (CHARACTERS.find(([, characters]) => characters.includes(text))?.[0] ?? OTHER) : OTHER;
}

/** The marks beyond ASCII that an encoding can write. */
export function marksIn(codec: Codec): Mark[] {
  return CHARACTERS.flatMap(([kind, characters]) =>
    [...characters].map((char) => ({ kind, bytes: codec.encode(char) })),
  )
    .filter(({ bytes }) => bytes[0] >= 0x80)
    .map(({ kind, bytes }) => ({ kind, bytes: Uint8Array.from(bytes) }));
}
