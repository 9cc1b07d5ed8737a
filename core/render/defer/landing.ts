import { CLOSES_P, elementsWith } from '../../scan/elements/elements.js';
import { idsOf } from '../../scan/elements/end-rules.js';
import type { Follower } from '../../scan/follower.js';

const BODY = idsOf('body');
const CLOSED_TO_PATCHES = idsOf('head noscript select template');
const BLOCK = new RegExp(`<(?:${elementsWith(CLOSES_P).join('|')})[\\s/>]`, 'i');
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

/** What must come before a placeholder so that its markers stay siblings. Undefined where no patch could land. */
export function leadFor(placeholder: string, { markup, elements }: Follower, needsBody: boolean): string | undefined {
  if (markup.mode !== 'text' || markup.foreign.isOpen || elements.depthOf(CLOSED_TO_PATCHES) > 0) return undefined;
  if (needsBody && elements.depthOf(BODY) === 0) return undefined;
  if (TABLE_CHILDREN.get(elements.at(elements.depth).name)?.test(placeholder) === false) return undefined;
  // A block ends the paragraph around it.
  return elements.isInParagraph && BLOCK.test(placeholder) ? '</p>' : '';
}
