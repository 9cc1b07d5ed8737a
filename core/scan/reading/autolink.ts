import { decodeHTML } from 'entities/decode';
import { GREATER_THAN, isSpace, LESS_THAN, SLASH, toLower } from '../../source/bytes.js';
import { elementAttributes } from '../elements/element-attributes.js';
import { END, type Lexer } from './lexer.js';

const LETTER_A = 0x61;

/** The URL and the end of a link at `at`, if an editor made that link from a URL that someone typed. */
export function readAutolink(lexer: Lexer, at: number): { url: string; end: number } | undefined {
  if (lexer.byteAt(at) !== LESS_THAN || toLower(lexer.byteAt(at + 1)) !== LETTER_A) return undefined;
  if (!isSpace(lexer.byteAt(at + 2))) return undefined;
  let textStart = 0;
  let textEnd = at + 2;
  for (let byte = 0; byte !== LESS_THAN; byte = lexer.byteAt(++textEnd)) {
    if (byte === END) return undefined;
    if (byte === GREATER_THAN) textStart ||= textEnd + 1;
  }
  const isClosed =
    lexer.byteAt(textEnd + 1) === SLASH &&
    toLower(lexer.byteAt(textEnd + 2)) === LETTER_A &&
    lexer.byteAt(textEnd + 3) === GREATER_THAN;
  if (!isClosed || !textStart) return undefined;

  const { source } = lexer;
  const href = elementAttributes(source, source.base + at, source.base + textStart).get('href') ?? '';
  const text = decodeHTML(lexer.text(textStart, textEnd));
  // Editors shorten what they show of a long address.
  const shown = withoutScheme(text).replace(/(?:…|\.\.\.)$/, '');
  if (!/^(?:https?|mailto):/i.test(href) || !shown || !withoutScheme(href).startsWith(shown)) return undefined;
  return { url: /^mailto:/i.test(href) ? text : href, end: textEnd + 4 };
}

function withoutScheme(url: string): string {
  return url.replace(/^(?:https?:\/\/|mailto:)?(?:www\.)?/i, '');
}
