import { loadTables } from './legacy/load-tables.js';
import { type Masker, maskerFor } from './masks.js';

/** An encoding in which ASCII bytes can be distinguished from other bytes. UTF-16 is scanned as UTF-8. */
export interface Codec {
  readonly name: string;
  decode(bytes: Uint8Array): string;
  /** Encodes text, with numeric character references for the characters that the encoding lacks. */
  encode(text: string): Uint8Array;
  readonly createMasker: (() => Masker) | undefined;
}

const utf8Decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const utf8Encoder = new TextEncoder();

export const utf8: Codec = {
  name: 'utf-8',
  decode: (bytes) => utf8Decoder.decode(bytes),
  encode: (text) => utf8Encoder.encode(text),
  createMasker: undefined,
};

const codecs = new Map([['utf-8', utf8]]);

/** Returns the WHATWG name for an encoding label, or undefined if pages can't be written in that encoding. */
export function encodingNamed(label: string | undefined): string | undefined {
  if (label?.toLowerCase() === 'utf-8') return 'utf-8';
  const name = label ? loadTables().normalizeEncoding(label.replace(/^\s*["']|["']\s*$/g, '')) : null;
  if (name === 'x-user-defined') return 'windows-1252';
  return name === null || name === 'replacement' ? undefined : name;
}

export function codecFor(name: string): Codec {
  const codec = codecs.get(name) ?? legacyCodec(name);
  codecs.set(name, codec);
  return codec;
}

function legacyCodec(name: string): Codec {
  const createMasker = maskerFor(name);
  const tables = loadTables();
  const decode = (createMasker ? tables.createMultibyteDecoder : tables.createSinglebyteDecoder)(name, true);
  const encode = (createMasker ? tables.createMultibyteEncoder : tables.createSinglebyteEncoder)(name);
  const escapeCache = new Map<string, string>();

  // Some characters encode to the byte of another, such as ¥ to a backslash, so only a round trip proves that the
  // encoding has a character.
  function escapeIfUnencodable(char: string): string {
    try {
      if (decode(encode(char)) === char) return char;
    } catch {}
    return `&#${char.toWellFormed().codePointAt(0)};`;
  }

  function cachedEscape(char: string): string {
    const escaped = escapeCache.get(char) ?? escapeIfUnencodable(char);
    if (escapeCache.size < 20_000) escapeCache.set(char, escaped);
    return escaped;
  }

  return {
    name,
    decode: (bytes) => decode(bytes),
    encode: (text) => encode(text.replace(/[^ -~\t\n\r]/gu, cachedEscape)),
    createMasker,
  };
}
