import { decodeHTMLAttribute } from 'entities/decode';
import type { Source } from '../../source/source.js';

const ATTRIBUTE =
  /([^\t\n\f\r />][^\t\n\f\r />=]*)(?:[\t\n\f\r ]*=[\t\n\f\r ]*(?:"([^"]*)"|'([^']*)'|([^\t\n\f\r >]*)))?/g;

/** The attributes of an ordinary start tag. Only `<meta>`, `within` and a few foreign elements need them. */
export function elementAttributes(source: Source, start: number, end: number): Map<string, string> {
  const attributes = new Map<string, string>();
  const text = source.text(start, end).replace(/^<[^\t\n\f\r />]*/, '');
  for (const [, name, double, single, bare] of text.matchAll(ATTRIBUTE)) {
    const key = name.toLowerCase();
    if (!attributes.has(key)) attributes.set(key, decodeHTMLAttribute(double ?? single ?? bare ?? ''));
  }
  return attributes;
}
