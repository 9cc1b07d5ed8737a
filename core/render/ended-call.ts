import type { Token } from '../scan/tokens/token.js';

/** A class, since the getters of an object literal would keep the page's bytes until V8's next major collection. */
export class EndedCall {
  readonly tag: string;
  readonly milliseconds: number;
  readonly failed: boolean;
  readonly #node: Token;

  constructor(node: Token, milliseconds: number, failed: boolean) {
    this.tag = node.label;
    this.milliseconds = milliseconds;
    this.failed = failed;
    this.#node = node;
  }

  /** This and `column` are counted when they are read. */
  get line(): number | undefined {
    return this.#node.source.locate(this.#node.at)?.line;
  }

  get column(): number | undefined {
    return this.#node.source.locate(this.#node.at)?.column;
  }
}
