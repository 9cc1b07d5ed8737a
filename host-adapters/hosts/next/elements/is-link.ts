import { NO_ORIGIN } from '../../../../core/internal.js';
import type { Element } from '../tree/nodes.js';

/** Most addresses are like this, and need no parsing. */
const PLAIN_ADDRESS = /^(?:#|\/\w|https?:\/\/(?:(?!xn--)[a-z\d-]+\.)+[a-z]+(?:\/|$))/;

/** Next's `Link` throws for an anchor without an address, or with a broken one. */
export function isLink({ attrs }: Element): boolean {
  const href = attrs.find(({ name }) => name === 'href')?.value;
  if (href === undefined) return false;
  return PLAIN_ADDRESS.test(href) || (!/^\s*javascript:/i.test(href) && URL.canParse(href, NO_ORIGIN));
}
