import { utf8 } from './encoding/codec.js';
import { type Parsed, type ParseOptions, Parser } from './parser.js';
import { type Origin, PAGE_START, Source } from './source.js';

/** Parses a whole string. `masked` is what the scanner should see in its place, of the same length in UTF-8. */
export function parseText(text: string, options: ParseOptions, origin: Origin = PAGE_START, masked = text): Parsed {
  const bytes = utf8.encode(text);
  const source = new Source(bytes, masked === text ? bytes : utf8.encode(masked), 0, utf8, origin);
  return new Parser(options).read(source, true);
}
