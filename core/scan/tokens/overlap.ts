export interface PathElement {
  readonly name: string;
  /** The markup that opens the element again. */
  readonly startTag: string;
}

/** Nested elements, outermost first. */
export type Path = readonly PathElement[];

/**
 * The elements that a guard overlaps, as when it opens in a heading and closes in a list item. Whatever the guard shows,
 * the page must go on inside `to`. Each of the guard's bodies leads there by itself.
 */
export interface Overlap {
  /** The elements that are open at the opener, and end in the body. */
  readonly from: Path;
  /** The elements that start in the body, and are open after the closer. */
  readonly to: Path;
}

const TABLE_PART = /^(?:t[dhr]|tbody|thead|tfoot|caption|colgroup)$/;

export function startTags(path: Path): string {
  return path.map(({ startTag }) => startTag).join('');
}

export function endTags(path: Path): string {
  return path.reduce((markup, { name }) => `</${name}>${markup}`, '');
}

/** Returns an overlap without the outer elements that both paths have, since those can simply stay open. */
export function differenceOf({ from, to }: Overlap): Overlap {
  let shared = 0;
  while (shared < from.length && from[shared].name === to[shared]?.name) shared++;
  return { from: from.slice(shared), to: to.slice(shared) };
}

/** Returns the least markup that leads from one path to the other. */
export function bridgeOver(overlap: Overlap): string {
  const { from, to } = differenceOf(overlap);
  return endTags(from) + startTags(to);
}

/** Returns whether both ends are in one table, where no element may stand around rows or cells. */
export function isInOneTable({ from, to }: Overlap): boolean {
  return TABLE_PART.test((from[0] ?? to[0])?.name ?? '');
}
