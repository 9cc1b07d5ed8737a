import { decodeHTMLAttribute } from 'entities/decode';
import { holdsCode } from '../scan/elements/element-attributes.js';
import { isSafeUrl, schemeOf } from './escape.js';

export interface AttributeRule {
  /** Names the place, if it takes no data. */
  readonly refusal?: string;
  /** For an attribute that holds URLs. It gets the whole value, as markup. */
  readonly isSafe?: (value: string) => boolean;
}

/** Takes the place of a value that is not safe. */
export const INVALID_URL = 'about:invalid';

const URL_ATTRIBUTES = new Set(
  'action archive background cite classid codebase data formaction href icon longdesc manifest poster profile src usemap xlink:href xml:base'.split(
    ' ',
  ),
);
// SVG animation can set a link's address.
const ANIMATED_VALUES = new Set(['to', 'from', 'by', 'values']);

const holding = (urlsIn: (text: string) => string[]): AttributeRule => ({
  isSafe: (value) => urlsIn(decodeHTMLAttribute(value)).every(isSafeUrl),
});
const ONE_URL: AttributeRule = {
  isSafe: (value) => value[0] === '/' || value.startsWith('https:') || isSafeUrl(decodeHTMLAttribute(value)),
};
const SPACED = holding((text) => text.split(/\s/));
const ANIMATED = holding((text) => text.split(';'));
/** A comma inside a URL is its own. After a URL and a blank, the next comma ends the descriptors. */
const SOURCE_SET = holding((text) => [...text.matchAll(/([^\s,]\S*)(?:(?<!,)[^,]*)?/g)].map(([, url]) => url));
/** Whether a `<meta>` is a refresh may be written after its content, so the form of the value must tell. */
const REFRESH: AttributeRule = {
  isSafe(value) {
    const url = /^\s*[\d.]+(?:\s*[;,]|\s)\s*(?:url\s*=\s*)?["']?(.*)/is.exec(decodeHTMLAttribute(value))?.[1];
    return !isScriptScheme(schemeOf(url ?? ''));
  },
};

/** How values are treated in an attribute whose text begins with `prefix`. */
export function attributeRule(element: string, name: string, prefix: string): AttributeRule {
  if (holdsCode(name)) return { refusal: `the ${name} attribute` };
  if (name === 'srcset' || name === 'imagesrcset') return SOURCE_SET;
  if (name === 'ping') return SPACED;
  if (element === 'meta' && name === 'content') return REFRESH;
  if ((element === 'animate' || element === 'set') && ANIMATED_VALUES.has(name)) return ANIMATED;
  return URL_ATTRIBUTES.has(name) && !fixesHarmlessScheme(prefix) ? ONE_URL : {};
}

/** The author wrote the scheme out, as in `sms:${number}`, and data can't turn it into code. */
function fixesHarmlessScheme(prefix: string): boolean {
  const scheme = schemeOf(prefix);
  return (
    scheme !== undefined && (!isScriptScheme(scheme) || /^data:image\/(?:png|gif|jpeg|webp|avif)[;,]/i.test(prefix))
  );
}

function isScriptScheme(scheme: string | undefined): boolean {
  return scheme === 'javascript' || scheme === 'vbscript' || scheme === 'data';
}
