import { getBOMEncoding, normalizeEncoding, TextDecoder } from '@exodus/bytes/encoding.js';
import { EditorError } from '../../../core/index.js';

/** A text file as editors save it: by its byte-order mark, else as UTF-8, else by a `<meta charset>` in it. */
export function decodeFile(bytes: Uint8Array, name: string): string {
  const head = String.fromCharCode(...bytes.subarray(0, 1024));
  const declared = normalizeEncoding(/<meta[^>]*charset\s*=\s*["']?\s*([\w:.-]+)/i.exec(head)?.[1] ?? '');
  const marked = getBOMEncoding(bytes);
  // Zero bytes mean UTF-16 without its mark, which would pass for UTF-8.
  const candidates = marked
    ? [marked]
    : head.includes('\0')
      ? []
      : ['utf-8', declared?.startsWith('utf-16') ? null : declared];
  for (const encoding of candidates) {
    try {
      if (encoding) return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {}
  }
  throw new EditorError(`${name} is not UTF-8, and has no byte-order mark that says what it is. Save it as UTF-8.`);
}
