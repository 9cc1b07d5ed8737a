import { type Element, FORMATTING } from '../../scan/elements/elements.js';
import { idsOf } from '../../scan/elements/end-rules.js';
import type { OpenElements } from '../../scan/elements/open-elements.js';
import { Follower } from '../../scan/follower.js';
import { utf8 } from '../../source/encoding/codec.js';
import { endTags } from './confine.js';

const BODY = idsOf('body');
const CLOSED_TO_PATCHES = idsOf('head noscript select template');
/** Browsers limit the depth of the DOM to about this many elements. */
const MAX_DEPTH = 500;
/** The children that a browser leaves in place in each part of a table. It moves other content out, or wraps it. */
const TABLE_CHILDREN = new Map(
  Object.entries({
    table: /^\s*<(?:tbody|thead|tfoot|caption)[\s>]/i,
    colgroup: /^\s*<col[\s/>]/i,
    tbody: /^\s*(?:<tr[\s>]|$)/i,
    thead: /^\s*(?:<tr[\s>]|$)/i,
    tfoot: /^\s*(?:<tr[\s>]|$)/i,
    tr: /^\s*(?:<t[dh][\s>]|$)/i,
  }),
);

/**
 * Decides where a placeholder can be patched safely. A patch replaces everything from its start marker to the end
 * marker among that marker's siblings, or else to the end of the parent. If the browser gave the two markers different
 * parents, the patch would delete the page's own text.
 */
export class Landing {
  /** The number of start tags without an end tag, by name, for formatting elements, `body` and `html`. */
  readonly #unclosed = new Map<string, number>();

  /**
   * Call this for each ordinary tag. Returns true for the page's own `</body>` or `</html>`, but not for those of a
   * pasted document.
   */
  isPageEnd({ name, flags }: Element, isEndTag: boolean): boolean {
    const isRoot = name === 'body' || name === 'html';
    if (!isRoot && !(flags & FORMATTING)) return false;
    // An `<a>` start tag closes any open link.
    const before = name === 'a' ? 0 : (this.#unclosed.get(name) ?? 0);
    this.#unclosed.set(name, isEndTag ? Math.max(0, before - 1) : before + 1);
    return isRoot && isEndTag && before <= 1;
  }

  /**
   * Returns the end tags that must precede a placeholder so that its markers stay siblings, or undefined if that is
   * impossible here.
   */
  endTagsBefore(placeholder: string, { markup, elements }: Follower, needsBody: boolean): string | undefined {
    if (markup.mode !== 'text' || markup.foreign.isOpen || elements.depthOf(CLOSED_TO_PATCHES) > 0) return undefined;
    if ((needsBody && elements.depthOf(BODY) === 0) || elements.depth > MAX_DEPTH) return undefined;
    const depth = depthAfter(placeholder, elements);
    if (depth === undefined || this.#reopensFormatting(elements, depth)) return undefined;
    return TABLE_CHILDREN.get(elements.at(depth).name)?.test(placeholder) === false
      ? undefined
      : endTags(elements, depth);
  }

  /** After `<p><b>a</p>`, the next text opens a new `<b>`, which would enclose the end marker. */
  #reopensFormatting(elements: OpenElements, depth: number): boolean {
    const left = new Map(this.#unclosed).set('body', 0).set('html', 0);
    for (let at = 1; at <= depth; at++) {
      const { name } = elements.at(at);
      left.set(name, (left.get(name) ?? 0) - 1);
    }
    return [...left.values()].some((count) => count > 0);
  }
}

/**
 * Returns how many of the open elements are still open after the markup, since a block closes a paragraph, for example.
 * Returns undefined if an end tag in the markup closes one of them.
 */
function depthAfter(markup: string, around: OpenElements): number | undefined {
  let depth = around.depth;
  let closesOuterElement = false;
  const trial: Follower = new Follower(({ element }, isEndTag) => {
    closesOuterElement ||= trial.elements.depth < depth;
    if (!isEndTag) trial.elements.closeImpliedBy(element);
    depth = Math.min(depth, trial.elements.depth);
  });
  for (let at = 1; at <= around.depth; at++) trial.elements.open(around.at(at));
  trial.read(utf8.encode(markup));
  return closesOuterElement || trial.elements.depth < depth ? undefined : depth;
}
