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

/** For a place where no step can run, such as an attribute. */
export function withoutSteps(markup: string): string {
  return markup.replace(/<!--tagloom:\d+:\d+-->/g, '');
}

/**
 * A name that no content can foresee. It is all digits, so that it survives a plugin that changes its body's case.
 * Next wraps `crypto.getRandomValues` to refuse a static page whose content would vary. A marker is no part of the
 * content, so this takes the method as the runtime defines it.
 */
export function randomName(): string {
  const { getRandomValues = crypto.getRandomValues } = Object.getPrototypeOf(crypto) as Partial<Crypto>;
  const words = new Uint32Array(3);
  getRandomValues.call(crypto, words);
  return words.join('');
}
