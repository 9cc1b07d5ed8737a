/**
 * Writes a code point as UTF-8, and returns the offset after it. A lone surrogate is written as three bytes, so that
 * UTF-16 survives the round trip.
 */
export function writeCodePoint(code: number, bytes: Uint8Array, at: number): number {
  if (code < 0x80) {
    bytes[at] = code;
    return at + 1;
  }
  const trailing = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  bytes[at] = (0xff80 >> trailing) | (code >> (6 * trailing));
  for (let index = 1; index <= trailing; index++)
    bytes[at + index] = 0x80 | ((code >> (6 * (trailing - index))) & 0x3f);
  return at + trailing + 1;
}

export function utf8Length(text: string): number {
  let length = text.length;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 0x80) continue;
    if ((code & 0xfc00) === 0xd800 && (text.charCodeAt(at + 1) & 0xfc00) === 0xdc00) at++;
    length += code < 0x800 ? 1 : 2;
  }
  return length;
}

/** Returns how many UTF-16 code units a range of well-formed UTF-8 decodes to. */
export function countUnits(bytes: DataView, start: number, end: number): number {
  let units = end - start;
  for (let at = start; at < end; ) {
    if (at + 8 <= end && ((bytes.getInt32(at, true) | bytes.getInt32(at + 4, true)) & 0x80808080) === 0) at += 8;
    else {
      for (const stop = Math.min(at + 8, end); at < stop; at++) {
        const byte = bytes.getUint8(at);
        if (byte >= 0xf0) units++;
        else if ((byte & 0xc0) === 0x80) units--;
      }
    }
  }
  return units;
}
