import { BACKSLASH, concat } from '../bytes.js';

// ISO-2022-JP shifts between character sets with escapes of three bytes. Tags stand in ASCII, or in the Roman set, which
// differs from ASCII in two characters.

export const ISO_2022_JP = 'iso-2022-jp';
export const ESCAPE = 0x1b;
export const TO_ASCII = '\x1b(B';
export const TO_ROMAN = '\x1b(J';
/** What the scanner's view has in place of those two characters, where the page is in the Roman set. */
export const ROMAN = 0x81;

const TILDE = 0x7e;

export const dependsOnShift = (byte: number) => byte === BACKSLASH || byte === TILDE;

/** The first character in a stretch of a view whose meaning depends on a shift before that stretch, with that shift. */
export function inheritedShift(bytes: Uint8Array, view: Uint8Array): { at: number; shift: string } | undefined {
  for (let at = 0; at < bytes.length && bytes[at] !== ESCAPE; at++) {
    if (view[at] === ROMAN) return { at, shift: TO_ROMAN };
    if (dependsOnShift(view[at])) return { at, shift: TO_ASCII };
  }
  return undefined;
}

/** A stretch of a page as bytes that can be decoded alone. */
export function withFirstShift(bytes: Uint8Array, view: Uint8Array): Uint8Array {
  return inheritedShift(bytes, view)?.shift === TO_ROMAN ? concat([bytesOf(TO_ROMAN), bytes]) : bytes;
}

export function bytesOf(shift: string): Uint8Array {
  return Uint8Array.from(shift, (char) => char.charCodeAt(0));
}
