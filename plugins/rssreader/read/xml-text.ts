import { MAX_LABEL } from './item.js';
import { decodeEntities, guessText, htmlToText, presumeText, tidy } from './text.js';
import type { Field } from './xml-fields.js';

/** Matches a media type that is neither text nor XML. */
const BINARY_TYPE = /^(?!text\/)[^/]+\/(?!.*xml)/i;

/** Decodes base64. Returns an empty string if the bytes are not text, and undefined if the value is not base64. */
function fromBase64(value: string): string | undefined {
  const digits = value.replace(/\s+/g, '');
  if (!/^[a-z\d+/]*={0,2}$/i.test(digits)) return undefined;
  // A truncated field may end in a lone digit, and in the middle of a character.
  const whole = digits.replaceAll('=', '').replace(/.$/, (last, at) => (at % 4 === 0 ? '' : last));
  const bytes = Uint8Array.from(atob(whole), (byte) => byte.charCodeAt(0));
  const text = new TextDecoder().decode(bytes).replace(/\ufffd$/, '');
  return /[^\P{Cc}\s]|\ufffd/u.test(text) ? '' : text;
}

/** Returns the text that a reader sees of a title or a body. */
export function textOf(field: Field, isAtom: boolean): string {
  const { name, type = '', mode = '', nested } = field;
  const isBinary = BINARY_TYPE.test(type) && (isAtom || name === 'content');
  // Atom content may be a picture or a document.
  if (isBinary && name === 'content' && !/octet-stream/i.test(type)) return '';
  const value = (isBinary || /base64/i.test(mode) ? fromBase64(field.value) : undefined) ?? field.value;
  if (/html/i.test(type)) return htmlToText(value);
  if (/^(?:text|plain|text\/plain)\s*(?:;|$)/i.test(type)) return value;
  if (nested || /^(?:description|content:encoded|(?:xhtml:)?body|fullitem)$/.test(name)) return htmlToText(value);
  // Atom's own fields are text unless they say otherwise.
  if (!isAtom || type || mode || name.includes(':')) return guessText(value);
  return name === 'title' ? value : name === 'summary' ? presumeText(value) : guessText(value);
}

/** Returns an author's name. RSS writes `ada@example.com (Ada)`, and some feeds write `Ada <ada@example.com>`. */
export function authorOf({ name, value, nested }: Field): string | null {
  const text = tidy(decodeEntities(value), MAX_LABEL) ?? '';
  const [, after, before] = /^[^\s@]+@[^\s(]+ ?\((.+)\)$|^"?([^<]+?)"? ?[<(][^\s@<(]+@\S+[>)]$/.exec(text) ?? [];
  // A feed's editor is often a bare address for complaints, or an address with a note on its purpose.
  if (name === 'managingeditor' && /^\p{Ll}|^\S+@\S+$/u.test(after ?? before ?? text)) return null;
  // A person in Atom may have only a URI.
  if (nested && /^<ur[il]>/i.test(text)) return null;
  return tidy(after ?? before ?? (nested ? htmlToText(value) : guessText(value)), MAX_LABEL);
}
