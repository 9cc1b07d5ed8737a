import { decodeStrictly } from '../../services/decode.js';
import { type PartHead, percentDecoded } from './parser.js';
import { malformed } from './refusal.js';

/** Maps a lower-case header name to its values, in which each character stands for one byte. */
export type PartHeaders = Readonly<Record<string, readonly string[] | undefined>>;

// Browsers leave a backslash as it is, even before the closing quote. Other clients use it to escape a quote.
const PARAMETER = /;\s*(?:([^\s=;]+)\s*=\s*(?:"((?:\\"|[^"])*)"\s*|([^\s;"][^;"]*))?)?(?=;|$)/gy;
const MAX_FILENAME_LENGTH = 255;

/** Parses a header of the form `value; name=value; name="value"`. */
export function parseHeader(text: string): { value: string; parameters: Map<string, string> } {
  const [value] = text.split(';', 1);
  const rest = text.slice(value.length);
  const parameters = new Map<string, string>();
  let end = 0;
  for (const [whole, name, quoted, bare = ''] of rest.matchAll(PARAMETER)) {
    if (name) parameters.set(name.toLowerCase(), quoted?.replace(/\\(["\\])/g, '$1') ?? bare.trim());
    end += whole.length;
  }
  if (end < rest.length) throw malformed();
  return { value: value.trim().toLowerCase(), parameters };
}

/** Reads a multipart part's field name, file name, type and charset from its headers. */
export function headOf(headers: PartHeaders | undefined): PartHead {
  const header = (name: string) => parseHeader(headers?.[name]?.[0] ?? '');
  const { value, parameters } = header('content-disposition');
  const name = parameters.get('name');
  // Other transfer encodings are refused, since a body in base64 would be stored without being decoded.
  const isPlain = ['', '7bit', '8bit', 'binary'].includes(header('content-transfer-encoding').value);
  if (value !== 'form-data' || name === undefined || !isPlain) throw malformed();
  const content = header('content-type');
  return {
    name: nameFrom(name),
    filename: filenameFrom(parameters),
    type: /^[\w.+-]{1,127}\/[\w.+-]{1,127}$/.test(content.value) ? content.value : undefined,
    charset: content.parameters.get('charset'),
  };
}

function filenameFrom(parameters: Map<string, string>): string | undefined {
  const extended = /^([^']*)'[^']*'(.*)$/.exec(parameters.get('filename*') ?? '');
  const plain = parameters.get('filename');
  const path = (extended && decodeStrictly(percentDecoded(extended[2]), extended[1])) ?? (plain && nameFrom(plain));
  if (path === undefined) return undefined;
  const name = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1) || path;
  return [...name.replace(/\p{Cc}+/gu, ' ')].slice(-MAX_FILENAME_LENGTH).join('');
}

/** Browsers write a name in UTF-8, and percent-encode only quotes and line breaks. */
function nameFrom(written: string): string {
  const bytes = Buffer.from(written.replace(/%(?:22|0A|0D)/g, decodeURIComponent), 'latin1');
  return decodeStrictly(bytes) ?? (decodeStrictly(bytes, 'windows-1252') as string);
}
