import type { Leaf, Step } from '../leaves.js';

/** The steps of one document that a plugin has turned into a string, with the rest of a body. */
export class SpelledSteps {
  readonly #steps: Step[] = [];
  #prefix = '';

  get isEmpty(): boolean {
    return this.#steps.length === 0;
  }

  spell(step: Step): string {
    this.#prefix ||= `<!--tagloom:${randomName()}:`;
    return `${this.#prefix}${this.#steps.push(step) - 1}-->`;
  }

  split(markup: string): Leaf[] {
    return markup
      .split(new RegExp(`${this.#prefix}(\\d+)-->`))
      .map((part, index) => (index % 2 ? (this.#steps[Number(part)] ?? '') : part));
  }
}

/** Letters and digits that no content can foresee. */
export function randomName(): string {
  return [...crypto.getRandomValues(new Uint32Array(3))].map((word) => word.toString(36)).join('');
}
