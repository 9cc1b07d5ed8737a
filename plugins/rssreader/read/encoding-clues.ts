import { TextDecoder } from '@exodus/bytes/encoding.js';

export const WESTERN = 'windows-1252';

/** The share of a text's non-ASCII characters that were decoded without fault. */
export function soundShare(text: string): number {
  let all = 0;
  let sound = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7f) all++;
    if (code > 0x7f && code !== 0xfffd) sound++;
  }
  return sound / all;
}

/** Western text has its accented letters one or two at a time. Other scripts have whole words of high bytes. */
export function looksWestern(bytes: Uint8Array): boolean {
  let high = 0;
  let inWords = 0;
  for (let at = 0, run = 0; at < bytes.length; at++) {
    run = bytes[at] > 0x7f && bytes[at] !== 0xa0 ? run + 1 : 0;
    if (run > 0) high++;
    if (run >= 3) inWords += run === 3 ? 3 : 1;
  }
  return inWords * 3 <= high;
}

/** Some feeds mix both encodings. This rewrites their UTF-8 letters and punctuation as windows-1252. */
export function withoutUtf8(bytes: Uint8Array): Uint8Array {
  const marks = new TextDecoder(WESTERN).decode(Uint8Array.from({ length: 32 }, (_, at) => 0x80 + at));
  const western = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    let byte = bytes[at];
    const continued = bytes[at + 1] >> 6 === 2;
    if (continued && (byte === 0xc2 || byte === 0xc3)) {
      byte = ((byte & 3) << 6) | (bytes[++at] & 63);
    } else if (continued && byte === 0xe2 && bytes[at + 2] >> 6 === 2) {
      const mark = marks.indexOf(String.fromCharCode(0x2000 | ((bytes[at + 1] & 63) << 6) | (bytes[at + 2] & 63)));
      if (mark >= 0) [byte, at] = [0x80 + mark, at + 2];
    }
    western[length++] = byte;
  }
  return western.subarray(0, length);
}
