import { walkHtml } from '../../walk-html.js';
import { absolute } from './item.js';

const FEED_TYPE = /^\s*(?:application\/(?:(?:rss|atom|rdf)\+xml|feed\+json|xml)|text\/xml)\s*(?:;|$)/i;
const MAX_PAGE = 1024 * 1024;

export const isWebPage = (text: string, contentType: string): boolean =>
  /html/i.test(contentType) || /<(?:!doctype html|html|head|body)[\s>]/i.test(text.slice(0, 4096));

/** Returns the URL of the first feed that a web page names with `<link rel="alternate">`. */
export function feedLinkIn(page: string, url: string): string | null {
  let base: string | undefined;
  let link: string | undefined;
  walkHtml(page.slice(0, MAX_PAGE), {
    open(name, attributes) {
      if (name === 'base') base ??= attributes.get('href');
      const isAlternate = name === 'link' && /(?:^|\s)alternate(?:\s|$)/i.test(attributes.get('rel') ?? '');
      if (isAlternate && FEED_TYPE.test(attributes.get('type') ?? '')) link ||= attributes.get('href');
    },
  });
  return absolute(link, absolute(base, url) ?? url);
}
