import { knownEncoding } from '../../../../plugins/services/decode.js';
import { type Flags, UsageError } from './command.js';

export const charsetFlag = {
  charset: { value: 'NAME', description: 'The encoding of a page without a byte-order mark' },
} as const satisfies Flags;

export function readCharset(name: string | undefined): string | undefined {
  if (name === undefined || knownEncoding(name)) return name;
  throw new UsageError(`--charset "${name}" is not an encoding. Write a name such as utf-8 or windows-1252.`);
}

export function readUrl(flag: string, text: string | undefined): string | undefined {
  if (text === undefined || (/^https?:\/\//i.test(text) && URL.canParse(text))) return text;
  throw new UsageError(`${flag} "${text}" is not a web address. Write it in full, as in https://example.com/.`);
}
