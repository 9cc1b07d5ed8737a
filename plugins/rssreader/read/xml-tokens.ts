import { MAX_URL } from './item.js';
import { decodeEntities } from './text.js';

export interface Token {
  kind: 'text' | 'cdata' | 'open' | 'empty' | 'close' | 'other';
  /** This is the token's source text or, for CDATA, the text inside it. */
  text: string;
  /** This is a tag's name in lower case, and is empty for other tokens. */
  name: string;
}

// No branch reads past the next "<", which keeps the search linear.
const MARKUP =
  /<!\[CDATA\[|<!--|<[?!][a-z][^<>]*>?|<(\/?)([a-z_][\w.:\u00c0-\uffff-]*)(?=[\s/>])(?:[^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*){0,256}|[^<>]*)>/gi;
const ATTRIBUTE = /\s([\w.:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+?)(?=\s|\/?>))/g;
/** RSS 1.0 writes an enclosure's attributes with prefixes. */
const RSS_1_NAMES = new Map(
  Object.entries({ 'rdf:resource': 'url', 'enc:url': 'url', 'enc:type': 'type', 'enc:length': 'length' }),
);

/** Tokenizes XML, however broken it is. A "<" that starts no tag is text, and a DTD is ignored. */
export function* tokensOf(xml: string): Generator<Token> {
  const markup = new RegExp(MARKUP);
  let at = 0;
  for (let match = markup.exec(xml); match; match = markup.exec(xml)) {
    const [text, slash, name] = match;
    if (match.index > at) yield { kind: 'text', text: xml.slice(at, match.index), name: '' };
    at = markup.lastIndex;
    if (name) {
      yield { kind: slash ? 'close' : text.endsWith('/>') ? 'empty' : 'open', text, name: name.toLowerCase() };
    } else if (text === '<!--' || text[2] === '[') {
      const end = xml.indexOf(text === '<!--' ? '-->' : ']]>', at);
      if (end < 0) return;
      yield text === '<!--' ? { kind: 'other', text, name: '' } : { kind: 'cdata', text: xml.slice(at, end), name: '' };
      at = markup.lastIndex = end + 3;
    } else {
      yield { kind: 'other', text, name: '' };
    }
  }
}

/** Returns a tag's attributes, keyed by lower-case name. */
export function attributesOf({ text }: Token): Map<string, string> {
  const attributes = new Map<string, string>();
  if (!text.includes('=')) return attributes;
  const blanksJoined = text.slice(0, 4 * MAX_URL).replace(/\s+/g, ' ');
  for (const [, name, double, single, bare] of blanksJoined.matchAll(ATTRIBUTE)) {
    const written = name.toLowerCase();
    attributes.set(RSS_1_NAMES.get(written) ?? written, decodeEntities(double ?? single ?? bare));
  }
  return attributes;
}
