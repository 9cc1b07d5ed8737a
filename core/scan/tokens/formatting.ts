const NAMES = 'b|strong|i|em|u|s|strike|del|ins|mark|small|big|tt|kbd|sub|sup|code|span|font';

/** Matches a start or end tag of the elements that editors use to style text. It captures the slash and the name. */
export const FORMATTING_TAG = new RegExp(`<(/?)(${NAMES})(?:\\s(?:[^<>"']|"[^"<>]*"|'[^'<>]*')*)?>`, 'i');
const FORMATTING_TAGS = new RegExp(FORMATTING_TAG, 'gi');

export function withoutFormatting(markup: string): string {
  return markup.replace(FORMATTING_TAGS, '');
}
