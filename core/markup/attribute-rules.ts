import { decodeHTMLAttribute } from 'entities/decode';
import { holdsCode } from '../scan/elements/element-attributes.js';
import { isSafeUrl, schemeOf } from './escape.js';

/** The restrictions on values that are interpolated into an attribute. */
export interface AttributeRule {
  /** Describes the attribute for an error message, if it accepts no untrusted data. */
  readonly refusal?: string;
  /** Checks an attribute that contains URLs. It receives the whole value, with character references not yet decoded. */
  readonly isSafe?: (value: string) => boolean;
}

/** The replacement for a value that is not safe. */
export const INVALID_URL = 'about:invalid';

const URL_ATTRIBUTES = new Set(
  'action archive background cite classid codebase data formaction href icon longdesc manifest poster profile src usemap xlink:href xml:base'.split(
    ' ',
  ),
);
// SVG animation can set a link's address.
const ANIMATED_VALUES = new Set(['to', 'from', 'by', 'values']);

const urlListRule = (urlsIn: (text: string) => string[]): AttributeRule => ({
  isSafe: (value) => urlsIn(decodeHTMLAttribute(value)).every(isSafeUrl),
});
const ONE_URL: AttributeRule = {
  isSafe: (value) => value[0] === '/' || value.startsWith('https:') || isSafeUrl(decodeHTMLAttribute(value)),
};
const SPACED = urlListRule((text) => text.split(/\s/));
const ANIMATED = urlListRule((text) => text.split(';'));
/** A comma inside a URL belongs to that URL. After a URL and white space, the next comma ends the descriptors. */
const SOURCE_SET = urlListRule((text) => [...text.matchAll(/([^\s,]\S*)(?:(?<!,)[^,]*)?/g)].map(([, url]) => url));
/** `http-equiv` may come after `content`, so a refresh has to be recognized by the form of the value. */
const REFRESH: AttributeRule = {
  isSafe(value) {
    const url = /^\s*[\d.]+(?:\s*[;,]|\s)\s*(?:url\s*=\s*)?["']?(.*)/is.exec(decodeHTMLAttribute(value))?.[1];
    return !isScriptScheme(schemeOf(url ?? ''));
  },
};

/** Returns the rule for values in an attribute whose text begins with `prefix`. */
export function attributeRule(element: string, name: string, prefix: string): AttributeRule {
  if (holdsCode(name)) return { refusal: `the ${name} attribute` };
  if (name === 'srcset' || name === 'imagesrcset') return SOURCE_SET;
  if (name === 'ping') return SPACED;
  if (element === 'meta' && name === 'content') return REFRESH;
  if ((element === 'animate' || element === 'set') && ANIMATED_VALUES.has(name)) return ANIMATED;
  return URL_ATTRIBUTES.has(name) && !fixesHarmlessScheme(prefix) ? ONE_URL : {};
}

/** Whether the literal prefix fixes the scheme, as in `sms:${number}`, so that data can't turn the URL into code. */
function fixesHarmlessScheme(prefix: string): boolean {
  const scheme = schemeOf(prefix);
  return (
    scheme !== undefined && (!isScriptScheme(scheme) || /^data:image\/(?:png|gif|jpeg|webp|avif)[;,]/i.test(prefix))
  );
}

function isScriptScheme(scheme: string | undefined): boolean {
  return scheme === 'javascript' || scheme === 'vbscript' || scheme === 'data';
}
