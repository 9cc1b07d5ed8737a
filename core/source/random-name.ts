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
