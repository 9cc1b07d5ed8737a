import { decodeHTML } from 'entities/decode';
import { Markup } from './markup.js';
import { printable } from './values.js';

/** Converts a settled value to unescaped text. The tags of markup are removed. */
export function plainText(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value === null || value === undefined) return '';
  if (value instanceof Markup) {
    return value.trust === 'json' ? value.tail : decodeHTML(value.toString().replace(/<[a-z/!][^<>]*>/gi, ''));
  }
  return Array.isArray(value) ? value.map(plainText).join('') : printable(value);
}
