import { BACKSLASH, concat } from '../bytes.js';

// ISO-2022-JP shifts between character sets with three-byte escape sequences. Tags are written in ASCII or in the Roman
// set, which has a yen sign and an overline in place of ASCII's backslash and tilde.

export const ISO_2022_JP = 'iso-2022-jp';
export const ESCAPE = 0x1b;
export const TO_ASCII = '\x1b(B';
export const TO_ROMAN = '\x1b(J';
/** The byte that replaces the Roman set's yen sign and overline in the scanner's view. */
export const ROMAN = 0x81;

const TILDE = 0x7e;

export const dependsOnShift = (byte: number) => byte === BACKSLASH || byte === TILDE;

/** Finds the first character whose meaning depends on a shift before these bytes. Returns its index and the shift. */
export function inheritedShift(bytes: Uint8Array, view: Uint8Array): { at: number; shift: string } | undefined {
  for (let at = 0; at < bytes.length && bytes[at] !== ESCAPE; at++) {
    if (view[at] === ROMAN) return { at, shift: TO_ROMAN };
    if (dependsOnShift(view[at])) return { at, shift: TO_ASCII };
  }
  return undefined;
}

/** Prepends the shift, if any, that a slice of a page needs in order to be decoded alone. */
export function withFirstShift(bytes: Uint8Array, view: Uint8Array): Uint8Array {
  return inheritedShift(bytes, view)?.shift === TO_ROMAN ? concat([bytesOf(TO_ROMAN), bytes]) : bytes;
}

export function bytesOf(shift: string): Uint8Array {
  return Uint8Array.from(shift, (char) => char.charCodeAt(0));
}
