import { LESS_THAN } from '../../source/bytes.js';
import type { Source } from '../../source/source.js';
import { Lexer } from '../reading/lexer.js';
import type { Marks } from '../reading/marks.js';

/** What editors wrap around pasted or styled text. One with an id may be a link's target, and so is content. */
const WRAPPER = /^<(\/?)(?:span|font|b|strong|i|em|u)(?:\s(?:(?!\bid=)[^<>"']|"[^"<>]*"|'[^'<>]*')*)?>/i;
const MAX_WRAPPER = 512;
const MAX_BLANK = 32;

export interface Blanks {
  readonly end: number;
  /** More bytes may show that they go on. */
  readonly isUnsure: boolean;
  /** A wrapper has opened, and no tag is in it yet. */
  readonly inWrapper: boolean;
}

/** Passes what doesn't count as a paragraph's content: blanks, and inline elements around smart tags. */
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
      return { end, isUnsure: lexer.starved && upTo - end < MAX_BLANK, inWrapper };
    }
    const text = source.ascii(end, Math.min(upTo, end + MAX_WRAPPER));
    const match = WRAPPER.exec(text);
    // An empty one is an icon, or the like.
    if (!match || (match[1] && inWrapper))
      return { end, isUnsure: text.length < MAX_WRAPPER && !text.includes('>'), inWrapper };
    inWrapper = !match[1];
    at = end + match[0].length;
  }
}
