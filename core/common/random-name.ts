/**
 * Returns a name that no content can predict. It is all digits, so it survives a plugin that changes its body's case.
 *
 * Next.js wraps `crypto.getRandomValues` to refuse a static page whose content would vary. These names are markers, not
 * content, so this function calls the runtime's original method.
 */
export function randomName(): string {
  const { getRandomValues = crypto.getRandomValues } = Object.getPrototypeOf(crypto) as Partial<Crypto>;
  const words = new Uint32Array(3);
  getRandomValues.call(crypto, words);
  return words.join('');
}
