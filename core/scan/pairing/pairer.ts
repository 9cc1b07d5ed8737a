import { VERBATIM } from '../reading/grammar.js';
import { spell } from '../tokens/syntax.js';
import type { Token, TokenSink } from '../tokens/token.js';
import { OpenTags } from './open-tags.js';
import { divide } from './sections.js';

const SLASH_AND_CLOSER = {
  code: 'malformed-tag',
  message: 'ends in a slash, but also has a closer. Remove the slash, or put quotes around the value that ends in it.',
};
const NO_NODES: readonly Token[] = [];

/** Matches closers to openers. Tags wait in one flat list until a closer makes those after its opener a body. */
export class Pairer implements TokenSink {
  readonly #bodyBytes: number;
  readonly #open = new OpenTags();
  readonly #warnings: Token[] = [];
  #nodes: Token[] = [];
  #taken = 0;
  /** An unclosed guard, which takes the rest of the page with it. */
  #hider: Token | undefined;

  constructor(bodyBytes: number) {
    this.#bodyBytes = bodyBytes;
  }

  get hidesRest(): boolean {
    return this.#hider !== undefined;
  }

  push(token: Token): void {
    if (this.#open.oldest) this.#expire(token.start, false);
    if (this.#hider) return;
    if (token.kind === 'warning') this.#warnings.push(token);
    else if (token.bracketBefore && token.bracketAfter) this.#nodes.push(unescaped(token, token));
    else if (token.name?.isSection && this.#open.declares(token)) {
      token.kind = token.kind === 'open' ? 'marker' : 'markerEnd';
      this.#nodes.push(token);
    } else if (token.traits || token.label === VERBATIM) {
      if (token.kind === 'close') this.#close(token);
      else this.#addOpener(token);
    }
  }

  /** Gives the offset before which all is settled, given that no token will start before `position`. */
  settle(position: number, final: boolean): number {
    this.#expire(position, final);
    if (this.#hider) return this.#hider.end;
    const oldest = this.#open.oldest?.token;
    return oldest ? oldest.start - (oldest.bracketBefore ? 1 : 0) : position;
  }

  /** The top-level tags that are finished. */
  takeNodes(): Token[] {
    const count = this.#open.oldest?.index ?? this.#nodes.length;
    const nodes = this.#nodes.slice(this.#taken, count);
    this.#taken = count;
    // Removing a few from the front of a long list, again and again, would take quadratic time.
    if (count > 0 && count * 2 >= this.#nodes.length) {
      this.#nodes = this.#nodes.slice(count);
      this.#open.shiftIndexes(count);
      this.#taken = 0;
    }
    return nodes;
  }

  /** Warnings wait while they may still turn out to be inside `<verbatim>` or `[[tag]…[/tag]]`. */
  takeWarnings(): Token[] {
    const limit = this.#open.mayEscape ? (this.#open.oldest?.token.at ?? 0) : Number.POSITIVE_INFINITY;
    let count = 0;
    while (count < this.#warnings.length && this.#warnings[count].at < limit) count++;
    return count ? this.#warnings.splice(0, count) : [];
  }

  #addOpener(token: Token): void {
    const { traits } = token;
    // A slash may be the end of a value, as in [members next=/login/]. No doubt may take an open guard's closer.
    token.isDoubtful ||= token.selfClosing && traits?.guard === true;
    const waits = token.isDoubtful ? !this.#open.find(token) : !token.selfClosing;
    if (waits && traits?.body !== 'none') this.#open.push(token, this.#nodes.length);
    else this.#standAlone(token);
    this.#nodes.push(token);
  }

  #standAlone(token: Token): void {
    if (!token.traits) token.show(0, 0);
    else if (token.problem) token.show(token.start, token.end);
    else if (token.traits.body === 'required') token.problem = missingCloser(token, 'needs a body');
  }

  #close(closer: Token): void {
    const match = this.#open.find(closer);
    if (!match) {
      this.#addStray(closer);
      return;
    }
    for (let inner = this.#open.pop(); inner !== match; inner = this.#open.pop()) {
      if (!this.#leaveOpen(inner.token, 'is never closed')) continue;
      this.#nodes.length = inner.index + 1;
      inner.token.source = closer.source;
      inner.token.end = closer.start;
    }
    const { token } = match;
    const nodes = this.#nodes.length > match.index + 1 ? this.#nodes.splice(match.index + 1) : NO_NODES;
    const body = { source: closer.source, start: token.end, end: closer.start, nodes };
    token.source = closer.source;
    token.end = closer.end;
    if (token.bracketBefore && closer.bracketAfter) unescaped(token, closer);
    else if (!token.traits) token.show(body.start, body.end);
    else divide(token, body);
    if (token.selfClosing) token.problem ??= SLASH_AND_CLOSER;
    if (token.kind !== 'literal') return;
    while ((this.#warnings.at(-1)?.at ?? -1) > token.at) this.#warnings.pop();
  }

  #addStray(closer: Token): void {
    if (closer.traits?.body === 'none') closer.show(0, 0);
    else {
      const mend = closer.traits?.guard
        ? 'What it was to hide is showing. Mend or add its opener.'
        : 'Remove the closer, or add the opener.';
      this.#warnings.push(closer.warning('stray-closer', `is closed here, but none is open. ${mend}`));
      closer.show(closer.at, closer.after);
    }
    this.#nodes.push(closer);
  }

  #expire(position: number, final: boolean): void {
    for (let oldest = this.#open.oldest; oldest; oldest = this.#open.oldest) {
      const isPastLimit = position - oldest.token.end > this.#bodyBytes;
      if (!isPastLimit && !final) return;
      this.#open.shift();
      const reason = isPastLimit ? `is not closed within limits.bodyBytes (${this.#bodyBytes})` : 'is never closed';
      if (!this.#leaveOpen(oldest.token, reason)) continue;
      this.#hider = oldest.token;
      this.#nodes.length = oldest.index + 1;
      while (this.#open.oldest) this.#open.shift();
    }
  }

  /** Deals with a tag that got no closer. Says whether it hides what follows. */
  #leaveOpen(token: Token, reason: string): boolean {
    const { traits } = token;
    if (!traits) {
      this.#warnings.push(token.warning('unclosed-tag', missingCloser(token, reason).message));
      token.show(0, 0);
    } else if (token.isDoubtful || (token.problem && token.syntax?.isText)) {
      // A guard's name after a bracket, with neither an end nor a closer, is just prose.
      this.#standAlone(token);
    } else if (traits.guard) {
      token.problem = missingCloser(token, `${reason}, so all that follows it is hidden`);
      return true;
    } else if (traits.body === 'required') token.problem = missingCloser(token, reason);
    return false;
  }
}

function missingCloser({ syntax, label }: Token, reason: string) {
  return { code: 'unclosed-tag', message: `${reason}. End it with ${syntax && spell(syntax, `/${label}`)}.` };
}

/** `[[tag]]` shows `[tag]`. */
function unescaped(opener: Token, closer: Token): Token {
  opener.start = opener.at - 1;
  opener.end = closer.after + 1;
  return opener.show(opener.at, closer.after);
}
