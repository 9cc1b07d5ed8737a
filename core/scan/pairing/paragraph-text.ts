import { LESS_THAN } from '../../source/bytes.js';
import type { Source } from '../../source/source.js';
import { Lexer } from '../reading/lexer.js';
import type { Marks } from '../reading/marks.js';

/**
 * Matches the tags that editors wrap around pasted or styled text. An element with an id may be a link's target, and so
 * counts as content.
 */
const WRAPPER = /^<(\/?)(?:span|font|b|strong|i|em|u)(?:\s(?:(?!\bid=)[^<>"']|"[^"<>]*"|'[^'<>]*')*)?>/i;
const MAX_WRAPPER = 512;
const MAX_BLANK = 32;

export interface Blanks {
  readonly end: number;
  /** Whether more bytes could show that the blanks continue. */
  readonly isUnsure: boolean;
  /** Whether a wrapper element has opened, and contains no smart tag yet. */
  readonly inWrapper: boolean;
}

/** Skips what doesn't count as a paragraph's content: blanks, and inline elements around smart tags. */
export function skipNonContent(
  source: Source,
  marks: Marks,
  from: number,
  upTo: number,
  wasInWrapper: boolean,
): Blanks {
  const lexer = new Lexer(source, marks);
  lexer.end = upTo - source.base;
  let inWrapper = wasInWrapper;
  for (let at = from; ; ) {
    const end = source.base + lexer.skipBlanks(at - source.base);
    if (lexer.byteAt(end - source.base) !== LESS_THAN) {
      return { end, isUnsure: lexer.hitEnd && upTo - end < MAX_BLANK, inWrapper };
    }
    const text = source.ascii(end, Math.min(upTo, end + MAX_WRAPPER));
    const match = WRAPPER.exec(text);
    // An empty wrapper is an icon or the like, and so counts as content.
    if (!match || (match[1] && inWrapper))
      return { end, isUnsure: text.length < MAX_WRAPPER && !text.includes('>'), inWrapper };
    inWrapper = !match[1];
    at = end + match[0].length;
  }
}
