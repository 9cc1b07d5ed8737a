import type { Source } from '../../source/source.js';
import type { Grammar } from '../reading/grammar.js';
import { FORMATTING_TAG } from '../tokens/formatting.js';
import type { Token, TokenSink } from '../tokens/token.js';
import { skipNonContent } from './paragraph-text.js';

/** A `<p>` that may turn out to hold nothing but block tags. */
interface Candidate {
  readonly start: number;
  /** The paragraph's top-level tags. Each is a lone token twice, or the opener and closer of a whole tag. */
  readonly tags: [first: Token, last: Token][];
  /** The openers whose closer may still come, with their indexes in `tags`. */
  readonly open: { token: Token; index: number }[];
  /** How many tags were open at the first content that no whole tag has enclosed yet, or 0. */
  contentDepth: number;
  isAlive: boolean;
  /** Whether no content has come yet. */
  isAtStart: boolean;
  /** Whether this is only the end of a paragraph, from a closer or a marker on. */
  readonly isTail: boolean;
}

const MAX_NESTING = 64;

/** Drops the paragraphs that editors wrap around block tags, by stretching those tags over them. */
export class Paragraphs implements TokenSink {
  readonly #next: TokenSink;
  readonly #grammar: Grammar;
  readonly #bodyBytes: number;
  readonly #held: Token[] = [];
  #candidates: Candidate[] = [];
  #checkedUpTo = 0;
  #inWrapper = false;

  constructor(next: TokenSink, grammar: Grammar, bodyBytes: number) {
    this.#next = next;
    this.#grammar = grammar;
    this.#bodyBytes = bodyBytes;
  }

  get isInParagraph(): boolean {
    return this.#candidates.length > 0;
  }

  push(token: Token): void {
    if (this.#candidates.length) {
      this.#checkText(token.source, token.start, true);
      this.#releaseIfDecided();
    }
    this.#checkedUpTo = token.end;
    this.#inWrapper = false;
    if (endsBody(token) && !this.#candidates.at(-1)?.isAlive) this.#addCandidate(token.start, true);
    if (token.kind === 'paragraph') this.#open(token);
    else if (token.kind === 'paragraphEnd') this.#close(token);
    else if (this.#candidates.length) {
      this.#held.push(token);
      this.#addTag(token, this.#candidates[this.#candidates.length - 1]);
    } else this.#next.push(token);
    if (this.#candidates.length || this.#held.length) this.#releaseIfDecided();
  }

  /** Returns the offset before which all tokens have been passed on. */
  settle(source: Source, position: number, final: boolean): number {
    if (final) this.#candidates = [];
    else if (this.#candidates.length) this.#checkText(source, position, false);
    this.#releaseIfDecided();
    return Math.min(position, this.#candidates[0]?.start ?? position);
  }

  #open({ start }: Token): void {
    this.#addContent();
    this.#addCandidate(start, false);
  }

  #addCandidate(start: number, isTail: boolean): void {
    if (this.#candidates.at(-1)?.isAlive === false) this.#candidates.pop();
    if (this.#candidates.length >= MAX_NESTING) this.#candidates = [];
    this.#releaseIfDecided();
    this.#candidates.push({ start, tags: [], open: [], contentDepth: 0, isAlive: true, isAtStart: !isTail, isTail });
  }

  #close({ source, end }: Token): void {
    const candidate = this.#candidates.pop();
    if (!candidate?.isAlive || candidate.contentDepth > 0 || candidate.tags.length === 0) return;
    const { tags } = candidate;
    if (candidate.isTail) {
      const neighbour = tags[tags.length - 1][1];
      const edge = { start: neighbour.end, end, neighbour, isMoved: false };
      for (const [, last] of tags) Object.assign(last, { source, edge });
      return;
    }
    if (stylesGuard(candidate, source, end)) return;
    for (const [first] of tags) first.edge = undefined;
    tags[0][0].start = candidate.start;
    tags.forEach(([, last], index) => {
      last.source = source;
      last.end = tags[index + 1]?.[0].start ?? end;
    });
  }

  #addTag(token: Token, candidate: Candidate): void {
    const { traits, kind } = token;
    const display = traits?.display ?? (token.name?.shedsParagraph ? 'wrapper' : 'inline');
    if (display === 'inline' || token.bracketBefore || token.problem || token.isMisplaced) {
      this.#addContent();
      return;
    }
    const { open, tags } = candidate;
    if (candidate.isTail && !endsBody(token)) candidate.isAlive = false;
    if (candidate.isAtStart && kind === 'open') {
      const neighbour = tags[0]?.[0] ?? token;
      token.edge = neighbour.edge ?? { start: candidate.start, end: neighbour.start, neighbour, isMoved: false };
      // Only openers and markers may precede the next opener, since the `<p>` moves past them all.
      candidate.isAtStart = !token.selfClosing && traits?.body !== 'none';
    } else candidate.isAtStart = false;
    const isPair = (opener: Token) => opener.label === token.label && opener.syntax === token.syntax;
    const depth = kind === 'close' ? open.findLastIndex((each) => isPair(each.token)) : -1;
    if (depth >= 0) {
      tags.splice(open[depth].index, tags.length, [open[depth].token, token]);
      open.length = depth;
      if (candidate.contentDepth > depth) candidate.contentDepth = 0;
      return;
    }
    if (kind === 'close') {
      // If the opener is in an outer paragraph, that paragraph holds half a tag and its content, and must stay.
      for (const outer of this.#candidates)
        if (outer !== candidate && outer.open.some((each) => isPair(each.token))) outer.isAlive = false;
    } else if (display === 'block' && traits?.body !== 'none' && !token.selfClosing) {
      if (open.length < MAX_NESTING) open.push({ token, index: tags.length });
    }
    tags.push([token, token]);
  }

  #addContent(): void {
    const candidate = this.#candidates.at(-1);
    if (!candidate) return;
    candidate.isAtStart = false;
    if (candidate.open.length === 0) candidate.isAlive = false;
    else candidate.contentDepth = Math.min(candidate.contentDepth || MAX_NESTING, candidate.open.length);
  }

  #checkText(source: Source, upTo: number, isComplete: boolean): void {
    if (upTo - this.#candidates[0].start > this.#bodyBytes) this.#candidates = [];
    if (upTo <= this.#checkedUpTo) return;
    const { marks } = this.#grammar.encodedFor(source.codec);
    const blanks = skipNonContent(source, marks, this.#checkedUpTo, upTo, this.#inWrapper);
    // A chunk may end in the middle of a blank such as &nbsp;.
    const isUnsure = !isComplete && blanks.isUnsure;
    this.#inWrapper = blanks.inWrapper;
    this.#checkedUpTo = isUnsure ? blanks.end : upTo;
    if (blanks.end < upTo && !isUnsure) this.#addContent();
  }

  #releaseIfDecided(): void {
    if (this.#candidates.some(({ isAlive }) => isAlive)) return;
    this.#candidates.length = 0;
    for (const token of this.#held) this.#next.push(token);
    this.#held.length = 0;
  }
}

/** Returns whether a paragraph has formatting around a whole guard, whose text would lose that if it were dropped. */
function stylesGuard({ start, tags }: Candidate, source: Source, end: number): boolean {
  if (!tags.some(([first, last]) => first !== last && first.traits?.guard)) return false;
  const gaps = [...tags.map(([first]) => first.start), end];
  return gaps.some((to, index) => FORMATTING_TAG.test(source.ascii(tags[index - 1]?.[1].end ?? start, to)));
}

/** Returns whether a token is the closer or a section marker of a block tag. */
function endsBody({ kind, traits, name, isMisplaced }: Token): boolean {
  return traits ? kind === 'close' && traits.display === 'block' && !isMisplaced : name?.shedsParagraph === true;
}
