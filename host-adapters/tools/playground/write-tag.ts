import { decodeHTMLAttribute } from 'entities/decode';
import type { SyntaxRules } from '../../../core/internal.js';

/** A name and a value. A value without a name is an argument, and a name without a value is a bare word. */
export type Attribute = readonly [name: string, value?: string];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Quotes and escapes a value, so that the engine reads it back unchanged. */
function quote(value: string, syntax: SyntaxRules): string {
  const mark = value.includes('"') && !value.includes("'") ? "'" : '"';
  const delimiters = syntax.isText ? [...syntax.opens, ...syntax.closes].map(([first]) => first) : [];
  const special = new Set([mark, '<', '>', '\r', '\n', '\u00a0', ...delimiters.filter((first) => first !== '&')]);
  const escaped = () =>
    [...value].map((char) => (special.has(char) ? (ENTITIES[char] ?? `&#${char.codePointAt(0)};`) : char)).join('');
  // Ampersands are escaped only if one could be read as a character reference, so that a URL looks as it was typed.
  if (decodeHTMLAttribute(escaped()) !== value) special.add('&');
  return mark + escaped() + mark;
}

function delimit(inner: string, { opens, closes, padded }: SyntaxRules): string {
  return opens[0] + (padded ? ` ${inner} ` : inner) + closes[0];
}

export function opener(name: string, attrs: readonly Attribute[], syntax: SyntaxRules, selfCloses = false): string {
  const written = attrs.map(([key, value]) => (value === undefined ? key : (key && `${key}=`) + quote(value, syntax)));
  const slash = syntax.name === 'angle' ? '/' : ' /';
  return delimit([name, ...written].join(' ') + (selfCloses ? slash : ''), syntax);
}

export function closer(name: string, syntax: SyntaxRules): string {
  return delimit(`/${name}`, syntax);
}
