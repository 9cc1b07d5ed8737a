import { CLOSES_P, ELEMENT_LIST, type Element, FORMATTING, HEADING, SPECIAL } from './elements.js';

/** How far down the stack of open elements a tag looks for the element that it closes. */
export type Reach = 'top' | 'special' | 'item' | 'scope' | 'listScope' | 'buttonScope' | 'table';

/** A rule of HTML's tree construction that says which open element a tag closes. */
export interface EndRule {
  /** The ids of the candidates, of which the innermost is closed. */
  readonly ends: readonly number[];
  readonly reach: Reach;
}

export function idsOf(names: string): number[] {
  const wanted = names.split(' ');
  return ELEMENT_LIST.filter(({ name }) => wanted.includes(name)).map(({ id }) => id);
}

const HEAD_CONTENT = idsOf('base link meta noscript script style template title');

export function isHeadContent({ id }: Element): boolean {
  return HEAD_CONTENT.includes(id);
}

const rule = (names: string, reach: Reach): EndRule => ({ ends: idsOf(names), reach });

const HEADINGS = 'h1 h2 h3 h4 h5 h6';
const TABLE_PARTS = 'table caption colgroup tbody thead tfoot tr td th template'.split(' ');
const PARAGRAPH = rule('p', 'buttonScope');
// A row or section also ends the cell or row before it, whose parent the page may have left out.
const CELL_AND_ROW = [rule('td th', 'table'), rule('tr', 'table')];

const IMPLIED: [starts: string, rules: EndRule[]][] = [
  ['li', [rule('li', 'item')]],
  ['dd dt', [rule('dd dt', 'item')]],
  ['td th', [rule('td th caption colgroup', 'table')]],
  ['tr', [...CELL_AND_ROW, rule('caption colgroup', 'table')]],
  ['tbody thead tfoot caption colgroup', [...CELL_AND_ROW, rule('tbody thead tfoot caption colgroup', 'table')]],
  ['option', [rule('option', 'top')]],
  ['optgroup', [rule('option', 'top'), rule('optgroup', 'special')]],
  ['rb rp rt rtc', [rule('rb rp rt', 'top')]],
  ['a', [rule('a', 'special')]],
  ['button', [rule('button', 'scope')]],
];

/** For each element id, the rules for the end tags that its start tag implies. */
export const START_RULES: readonly (readonly EndRule[])[] = ELEMENT_LIST.map(({ name, flags }) => [
  ...(IMPLIED.find(([starts]) => starts.split(' ').includes(name))?.[1] ?? []),
  ...(flags & CLOSES_P ? [PARAGRAPH] : []),
  ...(flags & HEADING ? [rule(HEADINGS, 'top')] : []),
]);

const ENDED_BY_START_TAGS = [...new Set(START_RULES.flat().flatMap(({ ends }) => ends))];

/** For each element id, a bit if some start tag can close that element, or else 0. */
export const ENDABLE_BITS: readonly number[] = ELEMENT_LIST.map(({ id }) =>
  ENDED_BY_START_TAGS.includes(id) ? 1 << (ENDED_BY_START_TAGS.indexOf(id) % 30) : 0,
);

/** For each element id, the bits of the elements that its start tag may close. */
export const ENDING_BITS: readonly number[] = START_RULES.map((rules) =>
  rules.flatMap(({ ends }) => ends).reduce((bits, id) => bits | ENDABLE_BITS[id], 0),
);

/** For each element id, the rule for what its end tag closes. */
export const END_RULES: readonly EndRule[] = ELEMENT_LIST.map((element) => ({
  ends: element.flags & HEADING ? idsOf(HEADINGS) : [element.id],
  reach: reachOf(element),
}));

function reachOf({ name, flags }: Element): Reach {
  if (TABLE_PARTS.includes(name)) return 'table';
  if (name === 'li') return 'listScope';
  if (name === 'p') return 'buttonScope';
  return flags & SPECIAL && !(flags & FORMATTING) ? 'scope' : 'special';
}
