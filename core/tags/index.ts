import type { DefinedPlugin, Tokens } from '../registry/plugin-types.js';
import { caseTag } from './case.js';
import { publishTag, subscribeTag } from './channels.js';
import { commentTag } from './comment.js';
import { ifTag, unlessTag } from './conditions.js';
import { eachTag } from './each.js';
import { fragmentTag } from './fragment.js';
import { includeTag } from './include.js';
import { letTag } from './let.js';
import { tryTag } from './try.js';
import { valueTag } from './value.js';

export type { TemplateFile } from './include.js';

/** Returns the template tags by name. `templates` is the token of the service that `include` loads files from. */
export function createTemplateTags(templates: Tokens[string]) {
  return {
    value: valueTag,
    if: ifTag,
    unless: unlessTag,
    case: caseTag,
    each: eachTag,
    let: letTag,
    include: includeTag(templates),
    try: tryTag,
    publish: publishTag,
    subscribe: subscribeTag,
    fragment: fragmentTag,
    comment: commentTag,
  } satisfies Record<string, DefinedPlugin>;
}
