import { withoutMarkers } from '../output/callback-markers.js';

const SPECIAL = /[&<>"']/;

export function escapeText(text: string): string {
  // Starting a regular expression costs more than looking at a few characters.
  const first = text.length > 20 ? text.search(SPECIAL) : 0;
  if (first < 0) return text;
  // Concatenating very many short strings takes far more memory than the text itself.
  if (text.length > 4096)
    return [...'&<>"\''].reduce((all, char) => all.replaceAll(char, entityFor(char.charCodeAt(0))), text);
  let escaped = '';
  let from = 0;
  for (let at = first; at < text.length; at++) {
    const entity = entityFor(text.charCodeAt(at));
    if (!entity) continue;
    escaped += text.slice(from, at) + entity;
    from = at + 1;
  }
  return from === 0 ? text : escaped + text.slice(from);
}

function entityFor(code: number): string {
  switch (code) {
    case 0x26:
      return '&amp;';
    case 0x3c:
      return '&lt;';
    case 0x3e:
      return '&gt;';
    case 0x22:
      return '&quot;';
    case 0x27:
      return '&#39;';
    default:
      return '';
  }
}

/** Escapes markup for an attribute value. `&` is left alone, because the character references are already correct. */
export function escapeMarkup(markup: string): string {
  return withoutMarkers(markup).replace(/["'<>]/g, (char) => entityFor(char.charCodeAt(0)));
}

/** Returns JSON that can end neither a script nor a single-quoted string. */
export function scriptSafeJson(value: unknown, indent?: number): string {
  const text = JSON.stringify(value, undefined, indent) ?? 'null';
  return text.replace(/[<>&'\u2028\u2029]/g, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Returns the scheme as a browser parses it, ignoring leading spaces and controls, and any tabs and line breaks. */
export function schemeOf(url: string): string | undefined {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: URL parsers skip these
  const match = /^[\x00-\x20]*([a-z][a-z\d+.\-\t\n\r]*):/i.exec(url);
  return match?.[1].replace(/[\t\n\r]/g, '').toLowerCase();
}

export function isSafeUrl(url: string): boolean {
  const scheme = schemeOf(url);
  return scheme === undefined || scheme === 'https' || scheme === 'http' || scheme === 'mailto' || scheme === 'tel';
}
