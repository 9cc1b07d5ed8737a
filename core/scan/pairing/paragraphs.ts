import type { Source } from '../../source/source.js';
import type { Grammar } from '../reading/grammar.js';
import { Lexer } from '../reading/lexer.js';
import type { Token, TokenSink } from '../tokens/token.js';

/** A `<p>` that may turn out to hold nothing but block tags. */
interface Candidate {
  readonly start: number;
  /** What stands at its top level: a lone token, or the opener and closer of a whole tag. */
  readonly tags: [first: Token, last: Token][];
  /** Openers whose closer may still come, with their places in `tags`. */
  readonly open: { token: Token; index: number }[];
  /** How many were open at the first content that no whole tag has enclosed yet, or 0. */
  contentDepth: number;
  isAlive: boolean;
}

const MAX_NESTING = 64;
const MAX_BLANK = 32;

/** Drops the paragraphs that editors wrap around block tags, by stretching those tags over them. */
export class Paragraphs implements TokenSink {
  readonly #next: TokenSink;
  readonly #grammar: Grammar;
  readonly #bodyBytes: number;
  readonly #held: Token[] = [];
  #candidates: Candidate[] = [];
  #checkedUpTo = 0;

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
    if (token.kind === 'paragraph') this.#open(token);
    else if (token.kind === 'paragraphEnd') this.#close(token);
    else if (this.#candidates.length) {
      this.#held.push(token);
      this.#addTag(token, this.#candidates[this.#candidates.length - 1]);
    } else this.#next.push(token);
    if (this.#candidates.length || this.#held.length) this.#releaseIfDecided();
  }

  /** Gives the offset before which all tokens have been passed on. */
  settle(source: Source, position: number, final: boolean): number {
    if (final) this.#candidates = [];
    else if (this.#candidates.length) this.#checkText(source, position, false);
    this.#releaseIfDecided();
    return Math.min(position, this.#candidates[0]?.start ?? position);
  }

  #open({ start }: Token): void {
    this.#addContent();
    if (this.#candidates.at(-1)?.isAlive === false) this.#candidates.pop();
    if (this.#candidates.length >= MAX_NESTING) this.#candidates = [];
    this.#releaseIfDecided();
    this.#candidates.push({ start, tags: [], open: [], contentDepth: 0, isAlive: true });
  }

  #close({ source, end }: Token): void {
    const candidate = this.#candidates.pop();
    if (!candidate?.isAlive || candidate.contentDepth > 0 || candidate.tags.length === 0) return;
    const { tags } = candidate;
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
    const isPair = (opener: Token) => opener.label === token.label && opener.syntax === token.syntax;
    const depth = kind === 'close' ? open.findLastIndex((each) => isPair(each.token)) : -1;
    if (depth >= 0) {
      tags.splice(open[depth].index, tags.length, [open[depth].token, token]);
      open.length = depth;
      if (candidate.contentDepth > depth) candidate.contentDepth = 0;
      return;
    }
    if (kind === 'close') {
      // Its opener is in an outer paragraph, which therefore holds half a tag and its content.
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
    if (candidate.open.length === 0) candidate.isAlive = false;
    else candidate.contentDepth = Math.min(candidate.contentDepth || MAX_NESTING, candidate.open.length);
  }

  #checkText(source: Source, upTo: number, isComplete: boolean): void {
    if (upTo - this.#candidates[0].start > this.#bodyBytes) this.#candidates = [];
    if (upTo <= this.#checkedUpTo) return;
    const lexer = new Lexer(source, this.#grammar.dialect(source.codec).marks);
    lexer.end = upTo - source.base;
    const blanksEnd = source.base + lexer.skipBlanks(this.#checkedUpTo - source.base);
    // A chunk may end in the middle of a blank such as &nbsp;.
    const isUnsure = !isComplete && lexer.starved && upTo - blanksEnd < MAX_BLANK;
    this.#checkedUpTo = isUnsure ? blanksEnd : upTo;
    if (blanksEnd < upTo && !isUnsure) this.#addContent();
  }

  #releaseIfDecided(): void {
    if (this.#candidates.some(({ isAlive }) => isAlive)) return;
    this.#candidates.length = 0;
    for (const token of this.#held) this.#next.push(token);
    this.#held.length = 0;
  }
}
