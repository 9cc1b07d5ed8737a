import { schemeOf } from './escape.js';

export interface AttributeRule {
  /** Names the place, if it takes no data. */
  readonly refusal?: string;
  readonly url?: boolean;
  /** Divides a list of URLs. */
  readonly separator?: RegExp;
}

const URL_ATTRIBUTES = new Set(
  'action archive background cite classid codebase data formaction href icon longdesc manifest poster profile src usemap xlink:href xml:base'.split(
    ' ',
  ),
);
const URL_LISTS = new Set(['srcset', 'imagesrcset', 'ping']);
// SVG animation can set a link's address.
const ANIMATED_VALUES = new Set(['to', 'from', 'by', 'values']);

/** How values are treated in an attribute whose text begins with `prefix`. */
export function attributeRule(element: string, name: string, prefix: string): AttributeRule {
  if (name.startsWith('on') || name === 'srcdoc' || name === 'style') return { refusal: `the ${name} attribute` };
  if (URL_LISTS.has(name)) return { url: true, separator: /\s,?|,\s/ };
  if ((element === 'animate' || element === 'set') && ANIMATED_VALUES.has(name)) return { url: true, separator: /;/ };
  return URL_ATTRIBUTES.has(name) && !fixesHarmlessScheme(prefix) ? { url: true } : {};
}

/** The author wrote the scheme out, as in `sms:${number}`, and data can't turn it into code. */
function fixesHarmlessScheme(prefix: string): boolean {
  const scheme = schemeOf(prefix);
  if (scheme === 'data') return /^data:image\/(?:png|gif|jpeg|webp|avif)[;,]/i.test(prefix);
  return scheme !== undefined && scheme !== 'javascript' && scheme !== 'vbscript';
}
