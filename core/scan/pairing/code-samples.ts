import type { Token, TokenSink } from '../tokens/token.js';

/**
 * Distinguishes a guard that is shown as a sample, in a closed `<code>` or `<pre>`, from a guard that follows an
 * unclosed `<code>` or `<pre>`. Samples are not passed on, and so remain text.
 */
export class CodeSamples implements TokenSink {
  readonly #next: TokenSink;
  readonly #bodyBytes: number;
  /** The tokens from the first guard whose code element has not ended yet. */
  readonly #held: Token[] = [];

  constructor(next: TokenSink, bodyBytes: number) {
    this.#next = next;
    this.#bodyBytes = bodyBytes;
  }

  get isIdle(): boolean {
    return this.#held.length === 0;
  }

  push(token: Token): void {
    if (this.#held.length > 0 || token.isMisplaced) this.#held.push(token);
    else this.#next.push(token);
  }

  /** Returns the offset before which all tokens have been passed on. */
  settle(position: number, final: boolean): number {
    const held = this.#held;
    let count = 0;
    for (; count < held.length; count++) {
      const token = held[count];
      const code = token.isMisplaced && token.syntax?.isText ? token.setting.code : undefined;
      const limit = token.at + this.#bodyBytes;
      if (code?.end === Number.POSITIVE_INFINITY && position <= limit && !final) break;
      if (!code?.isClosed || code.end > limit) this.#next.push(token);
    }
    if (count > 0) held.splice(0, count);
    return held.length > 0 ? Math.min(position, held[0].start) : position;
  }
}
