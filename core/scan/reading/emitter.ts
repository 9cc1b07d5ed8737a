import type { Setting } from '../tokens/setting.js';
import type { SyntaxRules } from '../tokens/syntax.js';
import type { Name } from '../tokens/tag-traits.js';
import type { Token, TokenSink } from '../tokens/token.js';
import { FailedSearches } from './failed-searches.js';

/** Passes the tags that were read on to the pairer, and decides what becomes of damaged tags. */
export class Emitter {
  /** The number of openers and closers so far. */
  count = 0;
  /** No tag may start before this offset, which ends the name of a damaged tag that is scanned again as text. */
  coveredUpTo = 0;
  /** Whether a `[[tag]` has been seen, so that a closer may be followed by its second bracket. */
  sawBracketBefore = false;
  /** An opener whose body is not to be scanned. */
  rawOpener: Token | undefined;
  readonly failedSearches = new FailedSearches();
  readonly #sink: TokenSink;
  readonly #surroundings: { readonly setting: Setting };

  constructor(sink: TokenSink, surroundings: { readonly setting: Setting }) {
    this.#surroundings = surroundings;
    this.#sink = sink;
  }

  get setting(): Setting {
    return this.#surroundings.setting;
  }

  identify(token: Token, syntax: SyntaxRules, name: Name, method: string | undefined): Token {
    this.count++;
    token.name = name;
    token.setting = this.#surroundings.setting;
    token.syntax = syntax;
    token.traits = method ? name.traits?.methodNamed(method) : name.traits;
    token.label = token.traits?.label ?? name.name;
    return token;
  }

  /** Emits a token that was parsed elsewhere, such as in a sealed tag or an attribute's value. */
  emitParsed(token: Token): void {
    this.count++;
    const { setting } = this.#surroundings;
    token.setting = token.setting.inAttribute ? { ...setting, inAttribute: true } : setting;
    this.#push(token);
  }

  emitTag(token: Token, swallowsMarkup: boolean): void {
    if (swallowsMarkup)
      this.#warn(token, 'malformed-tag', 'seems to lack a closing quote, and takes the markup after it for a value.');
    this.sawBracketBefore ||= token.bracketBefore && !token.bracketAfter;
    this.#push(token);
  }

  /** Warns of a tag that can't be read. It stays text, but a guard is still emitted so that its body does not show. */
  emitUnreadable(token: Token, code: string, reason: string): void {
    const isGuard = token.kind === 'open' && token.traits?.guard;
    this.coveredUpTo = token.after;
    this.#warn(
      token,
      code,
      `${isGuard ? "can't be read" : 'is left as text'}: ${reason}. Check its quotes and its end.`,
    );
    token.problem = { code, message: `can't be read: ${reason}.` };
    if (isGuard) this.#sink.push(token);
  }

  /** Emits a damaged guard such as `[members</p>`, which is no tag but may have been meant to hide what follows. */
  emitDoubtful(token: Token): void {
    if (!token.traits?.guard) return;
    this.coveredUpTo = token.after;
    token.isDoubtful = true;
    token.problem = { code: 'malformed-tag', message: "can't be read: a space or its end must follow its name." };
    this.#sink.push(token);
  }

  /** Emits a guard that stands where tags don't run. The scanner continues as if the guard were not there. */
  emitMisplaced(token: Token): void {
    this.coveredUpTo = token.after;
    token.isMisplaced = true;
    this.#sink.push(token);
  }

  #push(token: Token): void {
    const opensBody = token.kind === 'open' && !token.selfClosing && !token.bracketAfter && !token.problem;
    if (opensBody && token.traits?.hasRawBody) this.rawOpener = token;
    this.#sink.push(token);
  }

  #warn(token: Token, code: string, message: string): void {
    if (token.traits) this.#sink.push(token.warning(code, message));
  }
}
