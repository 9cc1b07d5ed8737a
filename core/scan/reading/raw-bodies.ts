import type { Source } from '../../source/source.js';
import { escapeRegExp, SEALED, type SyntaxRules } from '../tokens/syntax.js';
import type { Token } from '../tokens/token.js';
import { unseal } from '../tokens/unseal.js';
import type { Grammar } from './grammar.js';

/** No closer is longer than this many bytes. */
const MAX_CLOSER = 400;
const WINDOW = 2048;
const SEALED_TAG = /^\[(\/?)([\w:-]+)\s*(\])?/;

/** Text that looks like a smart tag. A match without a name is a tag of the region's element. */
interface TagMatch {
  readonly index: number;
  readonly name: string | undefined;
  readonly isEnd: boolean;
  readonly isWhole: boolean;
}

/** The state of the search for one tag's closer. Later openers of that tag resume it, which keeps the time linear. */
interface Search {
  upTo: number;
  closerAt: number;
  /**
   * A body that starts before this offset has lost its closer: it would include a guard's closer and another opener.
   */
  lostBefore: number;
  lastGuardCloser: number;
  /** How many elements with the name of the region's element are open in the body. */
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

  /**
   * Returns where the scan continues: at the closer, or after the opener if there is no closer. Returns undefined if
   * more bytes are needed.
   */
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
    const matches = this.#matchesIn(source.ascii(from, end), opener, source);
    const isCloser = ({ name, isEnd, isWhole }: TagMatch) => isEnd && isWhole && name === opener.label;
    // More bytes may change the last few matches, unless a whole closer follows them.
    const sureUpTo = isEnd || matches.some(isCloser) ? end : end - MAX_CLOSER;
    for (const match of matches) {
      const at = from + match.index;
      if (at >= sureUpTo) break;
      if (isCloser(match)) search.closerAt = at;
      else if (match.name === undefined) search.depth += match.isEnd ? -1 : 1;
      else if (match.isEnd && this.#isGuard(match.name)) search.lastGuardCloser = at;
      else if (!match.isEnd && match.name === opener.label) search.lostBefore = search.lastGuardCloser;
      search.upTo = at + 1;
      if (search.closerAt >= 0 || search.depth < 0) return;
    }
    search.upTo = Math.max(search.upTo, sureUpTo);
  }

  #matchesIn(text: string, { syntax = SEALED, setting }: Token, source: Source): TagMatch[] {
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

  /** Returns a pattern that captures a slash, a name, and the closing delimiter if that follows. */
  #patternOf(syntax: SyntaxRules, source: Source): string {
    if (syntax === SEALED) return String.raw`\[tl-[\da-f]{32}-[\da-f]{0,300}\]`;
    const any = (texts: readonly string[]) =>
      texts.map((text) => escapeRegExp(String.fromCharCode(...source.codec.encode(text)))).join('|');
    const padding = syntax.padded ? String.raw`\s{0,64}` : '';
    return String.raw`(?:${any(syntax.opens)})${padding}(/?)${padding}([\w:-]{1,130})\s{0,64}(${any(syntax.closes)})?`;
  }
}
