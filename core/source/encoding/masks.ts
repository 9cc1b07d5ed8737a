import { dependsOnShift, ESCAPE, ISO_2022_JP, ROMAN } from './shifts.js';

/**
 * Copies a chunk, and replaces each trail byte from 0x40 up by `MASKED`. In Shift_JIS or GBK a character's trail byte
 * may equal `[` or `{`, so the scanner reads the copy.
 */
export type Masker = (chunk: Uint8Array) => Uint8Array;

export const MASKED = 0xff;

const isHighLead = (byte: number) => byte >= 0x81 && byte <= 0xfe;

const LEAD_BYTES: Record<string, (byte: number) => boolean> = {
  shift_jis: (byte) => (byte >= 0x81 && byte <= 0x9f) || (byte >= 0xe0 && byte <= 0xfc),
  'euc-jp': (byte) => byte === 0x8e || (byte >= 0xa1 && byte <= 0xfe),
  'euc-kr': isHighLead,
  big5: isHighLead,
  gbk: isHighLead,
  gb18030: isHighLead,
};

/** Returns a factory of maskers for an encoding, or undefined if the encoding needs no masking. */
export function maskerFor(encoding: string): (() => Masker) | undefined {
  if (encoding === ISO_2022_JP) return shiftedMasker;
  const isLead = LEAD_BYTES[encoding];
  if (!isLead) return undefined;
  const leads = Uint8Array.from({ length: 256 }, (_, byte) => Number(isLead(byte)));
  return () => pairMasker(leads);
}

function pairMasker(leads: Uint8Array): Masker {
  let endedAfterLead = false;
  return (chunk) => {
    const view = chunk.slice();
    const { length } = view;
    if (length === 0) return view;
    const words = new DataView(view.buffer);
    let at = 0;
    if (endedAfterLead && view[at++] >= 0x40) view[0] = MASKED;
    endedAfterLead = false;
    while (at < length) {
      // Markup is ASCII, which this loop skips eight bytes at a time.
      while (at + 8 < length && ((words.getInt32(at) | words.getInt32(at + 4)) & 0x80808080) === 0) at += 8;
      for (const stop = Math.min(at + 8, length); at < stop && leads[view[at]] === 0; ) at++;
      for (; at + 1 < length && leads[view[at]] === 1; at += 2) if (view[at + 1] >= 0x40) view[at + 1] = MASKED;
      if (at === length - 1) endedAfterLead = leads[view[at++]] === 1;
    }
    return view;
  };
}

/**
 * Masks ISO-2022-JP, including its escape sequences. The yen sign and the overline are masked too, because their bytes
 * are ASCII's backslash and tilde.
 */
function shiftedMasker(): Masker {
  let escapeLeft = 0;
  let width = 0;
  let count = 0;
  let isRoman = false;
  return (chunk) =>
    chunk.map((byte) => {
      if (byte === ESCAPE) escapeLeft = 3;
      if (escapeLeft === 0 && width > 0) return count++ % width === 0 ? 0x80 : MASKED;
      if (escapeLeft === 0) return isRoman && dependsOnShift(byte) ? ROMAN : byte;
      escapeLeft--;
      count = 0;
      if (escapeLeft === 1) width = byte === 0x24 ? 2 : 0;
      else if (escapeLeft === 0 && byte === 0x49) width = 1;
      isRoman = byte === 0x4a;
      return MASKED;
    });
}
