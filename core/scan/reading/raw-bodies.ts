import type { Source } from '../../source/source.js';
import { escapeRegExp, SEALED, type SyntaxRules } from '../tokens/syntax.js';
import type { Token } from '../tokens/token.js';
import { unseal } from '../tokens/unseal.js';
import type { Grammar } from './grammar.js';

/** No closer is longer. */
const MAX_CLOSER = 400;
const WINDOW = 2048;
const SEALED_TAG = /^\[(\/?)([\w:-]+)\s*(\])?/;

/** What looks like a smart tag; or, without a name, a tag of the element that makes the region. */
interface Mark {
  readonly index: number;
  readonly name: string | undefined;
  readonly isEnd: boolean;
  readonly isWhole: boolean;
}

/** What is known of the text after the openers of one tag. Later ones go on from it, which keeps the time linear. */
interface Search {
  upTo: number;
  closerAt: number;
  /** A body that starts before this would take in a guard and then another opener, so it has lost its own closer. */
  lostBefore: number;
  lastGuardCloser: number;
  /** How many elements named as its region's are open in the body. */
  depth: number;
}

/** Finds the ends of bodies that are not scanned. */
export class RawBodies {
  readonly #grammar: Grammar;
  readonly #bodyBytes: number;
  readonly #searches = new Map<string, Search>();

  constructor(grammar: Grammar, bodyBytes: number) {
    this.#grammar = grammar;
    this.#bodyBytes = bodyBytes;
  }

  /** Where the scan goes on: at the closer, or after the opener if it has none. Undefined until more bytes come. */
  skip(opener: Token, source: Source, final: boolean): number | undefined {
    const { after, label, syntax } = opener;
    const key = `${label} ${syntax?.opens}`;
    const known = this.#searches.get(key);
    const search =
      known && known.upTo >= after ? known : { upTo: after, closerAt: -1, lostBefore: 0, lastGuardCloser: 0, depth: 0 };
    this.#searches.set(key, search);
    const limit = after + this.#bodyBytes;
    while (search.closerAt < 0 && search.depth >= 0 && search.upTo <= limit && search.upTo < source.end) {
      const end = Math.min(source.end, search.upTo + WINDOW);
      const isLast = end === source.end;
      this.#read(search, opener, source, end, isLast && final);
      if (isLast) break;
    }
    if (search.closerAt >= 0) return search.closerAt <= limit && after > search.lostBefore ? search.closerAt : after;
    return final || search.depth < 0 || search.upTo > limit ? after : undefined;
  }

  #read(search: Search, opener: Token, source: Source, end: number, isEnd: boolean): void {
    const from = search.upTo;
    const marks = this.#marksIn(source.ascii(from, end), opener, source);
    const isCloser = ({ name, isEnd, isWhole }: Mark) => isEnd && isWhole && name === opener.label;
    // More bytes may change how the last few read, unless a whole closer follows them.
    const sureUpTo = isEnd || marks.some(isCloser) ? end : end - MAX_CLOSER;
    for (const mark of marks) {
      const at = from + mark.index;
      if (at >= sureUpTo) break;
      if (isCloser(mark)) search.closerAt = at;
      else if (mark.name === undefined) search.depth += mark.isEnd ? -1 : 1;
      else if (mark.isEnd && this.#isGuard(mark.name)) search.lastGuardCloser = at;
      else if (!mark.isEnd && mark.name === opener.label) search.lostBefore = search.lastGuardCloser;
      search.upTo = at + 1;
      if (search.closerAt >= 0 || search.depth < 0) return;
    }
    search.upTo = Math.max(search.upTo, sureUpTo);
  }

  #marksIn(text: string, { syntax = SEALED, setting }: Token, source: Source): Mark[] {
    const element = setting.region?.element;
    const ofRegion = element === undefined ? '(?!)()' : `<(/?)${escapeRegExp(element)}(?=[\\s/>])`;
    return [...text.matchAll(new RegExp(`${ofRegion}|${this.#patternOf(syntax, source)}`, 'gi'))].map((match) => {
      const [, slash, name, closing] =
        syntax === SEALED ? (SEALED_TAG.exec(unseal(match[0])) ?? ['', '', '']) : match.slice(1);
      return {
        index: match.index,
        name: name?.toLowerCase(),
        isEnd: Boolean(slash || match[1]),
        isWhole: Boolean(closing),
      };
    });
  }

  #isGuard(label: string): boolean {
    const [name, method] = label.split(':');
    const traits = this.#grammar.byName.get(name)?.traits;
    return (method ? traits?.methodNamed(method) : traits)?.guard === true;
  }

  /** It captures a slash, a name, and the closing delimiter if that follows. */
  #patternOf(syntax: SyntaxRules, source: Source): string {
    if (syntax === SEALED) return String.raw`\[tl-[\da-f]{32}-[\da-f]{0,300}\]`;
    const any = (texts: readonly string[]) =>
      texts.map((text) => escapeRegExp(String.fromCharCode(...source.codec.encode(text)))).join('|');
    const padding = syntax.padded ? String.raw`\s{0,64}` : '';
    return String.raw`(?:${any(syntax.opens)})${padding}(/?)${padding}([\w:-]{1,130})\s{0,64}(${any(syntax.closes)})?`;
  }
}
