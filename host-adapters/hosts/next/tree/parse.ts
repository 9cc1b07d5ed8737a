import { defaultTreeAdapter, parseFragment } from 'parse5';
import { type Element, makeElement, type Node } from './nodes.js';

/** Browsers stop nesting at a depth of 512, and React uses the call stack for each level. */
const MAX_DEPTH = 200;
/** One start tag may imply several elements, so a fragment gets this much depth wherever it stands. */
const MIN_DEPTH = 8;
/** A browser opens each unclosed `<b>` or `<font>` again in every later paragraph, so elements can far outnumber tags. */
const SPARE_ELEMENTS = 20_000;
const SPARE_ELEMENTS_AFTER_CUT = 20;
const SHORTEST_TAG = '<b>'.length;

/** Stops the parser, which would otherwise take quadratic time. */
class Overflow extends Error {
  /** `offset` is the position of the last start tag, if the parser was tracking offsets. */
  constructor(readonly offset: number) {
    super('The markup nests too deeply.');
  }
}

/** Returns what a browser makes of `source` as the inner HTML of `context`, as the children of a root element. */
export function parseInside(context: Element, source: string, depth = 0): Element {
  const maxDepth = Math.max(MIN_DEPTH, MAX_DEPTH - depth);
  const whole = parseWithLimits(context, source, maxDepth, false);
  return makeElement('html', whole instanceof Overflow ? parseInSections(context, source, maxDepth) : whole);
}

/**
 * Cuts markup wherever it overflows, and parses each section separately. Tracking offsets is slow, so it is done only
 * for markup that has overflowed.
 */
function parseInSections(context: Element, source: string, maxDepth: number): Node[] {
  const sections: Node[][] = [];
  for (let rest = source; rest !== ''; ) {
    const nodes = parseWithLimits(context, rest, maxDepth, true);
    const length = nodes instanceof Overflow ? nodes.offset : rest.length;
    sections.push(nodes instanceof Overflow ? parseFragment(context, rest.slice(0, length), {}).childNodes : nodes);
    rest = rest.slice(length);
  }
  return sections.flat();
}

function parseWithLimits(
  context: Element,
  source: string,
  maxDepth: number,
  tracksOffsets: boolean,
): Node[] | Overflow {
  let depth = 0;
  let count = 0;
  let offset = 0;
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    onItemPush(element) {
      offset = Math.max(offset, element.sourceCodeLocation?.startOffset ?? 0);
      const maxCount = tracksOffsets
        ? SPARE_ELEMENTS_AFTER_CUT + offset / SHORTEST_TAG
        : SPARE_ELEMENTS + source.length / SHORTEST_TAG;
      const isOver = ++count > maxCount;
      if ((++depth > maxDepth || isOver) && (offset > 0 || !tracksOffsets)) throw new Overflow(offset);
    },
    onItemPop: () => void depth--,
  };
  try {
    return parseFragment(context, source, { treeAdapter, sourceCodeLocationInfo: tracksOffsets }).childNodes;
  } catch (error) {
    if (error instanceof Overflow) return error;
    throw error;
  }
}
