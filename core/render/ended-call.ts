import type { Token } from '../scan/tokens/token.js';

/**
 * The record that `onCall` receives. It is a class because the getters of an object literal would retain the page's
 * bytes until V8's next major garbage collection.
 */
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

  /** `line` and `column` are computed only when they are read. */
  get line(): number | undefined {
    return this.#node.source.locate(this.#node.at)?.line;
  }

  get column(): number | undefined {
    return this.#node.source.locate(this.#node.at)?.column;
  }
}
