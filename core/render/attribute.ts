import { attributeRule, INVALID_URL } from '../markup/attribute-rules.js';
import { escapeMarkup, escapeText } from '../markup/escape.js';
import { Markup, type Piece, whenSettled } from '../markup/markup.js';
import { plainText } from '../markup/plain-text.js';
import type { AttributeValue } from '../scan/tokens/token.js';

/** What a tag gave, as text that fits in an attribute. */
export function asAttributeText(output: Piece): Piece {
  return whenSettled(output, (ready) => escapeText(plainText(Markup.of(ready))));
}

/** A template's own text with its slots, which were escaped as between tags. */
export function asAttributeMarkup(output: Piece): Piece {
  return whenSettled(output, (ready) => escapeMarkup(String(ready)));
}

/** The whole value, unless its parts add up to a URL that runs a script. */
export function checkedValue({ element, attribute, source, start, body }: AttributeValue, value: Piece): Piece {
  const { isSafe } = attributeRule(element, attribute, source.text(start, body?.nodes[0].start ?? start));
  return isSafe ? whenSettled(value, (ready) => (isSafe(String(ready)) ? ready : INVALID_URL)) : value;
}
