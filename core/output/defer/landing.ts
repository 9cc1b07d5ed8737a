import { type Element, FORMATTING } from '../../scan/elements/elements.js';
import { idsOf } from '../../scan/elements/end-rules.js';
import type { OpenElements } from '../../scan/elements/open-elements.js';
import { Follower } from '../../scan/follower.js';
import { utf8 } from '../../source/encoding/codec.js';
import { endTags } from './confine.js';

const BODY = idsOf('body');
const CLOSED_TO_PATCHES = idsOf('head noscript select template');
/** Browsers nest no deeper. */
const MAX_DEPTH = 500;
/** What a browser leaves in place in each part of a table. It moves anything else out, or wraps it. */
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
 * Knows where a patch can land. It replaces all from its start marker to the end marker among that one's siblings, or else
 * to the parent's end. So a browser that parts the two markers loses the page's own text.
 */
export class Landing {
  /** By name, the start tags of formatting elements, of `body` and of `html` that no end tag has answered. */
  readonly #unanswered = new Map<string, number>();

  /** Takes each ordinary tag. True for the page's own `</body>` or `</html>`, and not those of a pasted document. */
  isPageEnd({ name, flags }: Element, isEndTag: boolean): boolean {
    const isRoot = name === 'body' || name === 'html';
    if (!isRoot && !(flags & FORMATTING)) return false;
    // A link ends the one before it.
    const before = name === 'a' ? 0 : (this.#unanswered.get(name) ?? 0);
    this.#unanswered.set(name, isEndTag ? Math.max(0, before - 1) : before + 1);
    return isRoot && isEndTag && before <= 1;
  }

  /** What must come before a placeholder so that its markers stay siblings. Undefined where nothing would do. */
  leadFor(placeholder: string, { markup, elements }: Follower, needsBody: boolean): string | undefined {
    if (markup.mode !== 'text' || markup.foreign.isOpen || elements.depthOf(CLOSED_TO_PATCHES) > 0) return undefined;
    if ((needsBody && elements.depthOf(BODY) === 0) || elements.depth > MAX_DEPTH) return undefined;
    const depth = depthAfter(placeholder, elements);
    if (depth === undefined || this.#reopensFormatting(elements, depth)) return undefined;
    return TABLE_CHILDREN.get(elements.at(depth).name)?.test(placeholder) === false
      ? undefined
      : endTags(elements, depth);
  }

  /** After `<p><b>a</p>`, the next text opens a new `<b>`, which would take the end marker in. */
  #reopensFormatting(elements: OpenElements, depth: number): boolean {
    const left = new Map(this.#unanswered).set('body', 0).set('html', 0);
    for (let at = 1; at <= depth; at++) {
      const { name } = elements.at(at);
      left.set(name, (left.get(name) ?? 0) - 1);
    }
    return [...left.values()].some((count) => count > 0);
  }
}

/** How many of the open elements outlast the markup, as a paragraph doesn't a block. Undefined if an end tag in it ends one. */
function depthAfter(markup: string, around: OpenElements): number | undefined {
  let depth = around.depth;
  let endsOne = false;
  const trial: Follower = new Follower(({ element }, isEndTag) => {
    endsOne ||= trial.elements.depth < depth;
    if (!isEndTag) trial.elements.closeImpliedBy(element);
    depth = Math.min(depth, trial.elements.depth);
  });
  for (let at = 1; at <= around.depth; at++) trial.elements.open(around.at(at));
  trial.read(utf8.encode(markup));
  return endsOne || trial.elements.depth < depth ? undefined : depth;
}
