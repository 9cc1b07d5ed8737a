import { type Element, elementNamed } from './elements.js';

/** One element's part of a selector, such as `div.entry[data-x]`. */
export interface Compound {
  element: Element | undefined;
  /** The runs of letters and digits that a matching tag must contain, in lower case and longest first. */
  words: string[];
  readonly tests: ((attributes: Map<string, string>) => boolean)[];
}

/** A list of compounds, each matching a descendant of the one before. */
export type Selector = Compound[];

const IDENTIFIER = String.raw`(?:[\w\u0080-\uffff-]|\\[^\s])+`;
const PART = new RegExp(
  String.raw`\s*(,)\s*|(\s+)|([.#]?)(${IDENTIFIER})|\[\s*(${IDENTIFIER})\s*(?:=\s*(?:"([^"]*)"|'([^']*)'|(${IDENTIFIER}))\s*)?\]`,
  'gy',
);

/** Parses the `within` option, and throws if it uses a selector that is not supported. */
export function parseSelectors(within: string | readonly string[]): Selector[] {
  const texts: readonly unknown[] = Array.isArray(within) ? within : [within];
  if (texts.length === 0)
    throw new TypeError('within is empty, so no tag would count. Name a selector, or leave it out.');
  return texts.flatMap(parseList);
}

function parseList(given: unknown): Selector[] {
  const text = typeof given === 'string' ? given.trim() : '';
  const selectors: Selector[] = [[anyElement()]];
  let read = 0;
  for (const [all, comma, space, sign, word, attribute, double, single, bare] of text.matchAll(PART)) {
    const selector = selectors[selectors.length - 1];
    const compound = selector[selector.length - 1];
    const value = word?.replace(/\\(.)/g, '$1');
    const wanted = double ?? single ?? bare;
    read += all.length;
    compound.words = wordsIn(`${compound.words} ${sign ? value : (wanted ?? attribute ?? '')}`);
    if (comma) selectors.push([anyElement()]);
    else if (space) selector.push(anyElement());
    else if (sign === '#') compound.tests.push((found) => found.get('id') === value);
    else if (sign === '.')
      compound.tests.push((found) => (found.get('class') ?? '').split(/[\t\n\f\r ]/).includes(value));
    else if (word) compound.element = elementNamed(value.toLowerCase());
    else {
      const name = attribute.toLowerCase();
      compound.tests.push((found) => (wanted === undefined ? found.has(name) : found.get(name) === wanted));
    }
  }
  if (read < text.length || selectors.flat().some(({ element, tests }) => !element && tests.length === 0)) {
    throw new TypeError(
      `within can't use ${JSON.stringify(given)}. Write element names, .class, #id and [attribute=value], with spaces for descendants.`,
    );
  }
  return selectors;
}

const anyElement = (): Compound => ({ element: undefined, words: [], tests: [] });

/** Returns only runs of letters and digits, because an escaper may write any other character as an entity. */
function wordsIn(text: string): string[] {
  return (text.match(/[a-z\d]+/gi) ?? []).map((word) => word.toLowerCase()).sort((a, b) => b.length - a.length);
}
