import { type Html, html } from '../../core/index.js';

/** Markup with these may stand in a table, a list or a menu, from which a browser would move or drop a `<span>`. */
const NEEDS_PARENT = /<(?:t[rdh]|tbody|thead|tfoot|li|d[dt]|option|optgroup|source)[\s/>]/i;

// Not a live region: a list that fills in is no news for a screen reader to interrupt with.
const note = (locale: string) => (/^en\b/i.test(locale) ? 'Loading…' : '…');

export const listPlaceholder = (locale: string): Html =>
  html`<ul class="rssreader rssreader-loading" aria-busy="true"><li>${note(locale)}</li></ul>`;

/** For items in the editor's own `markup`. */
export const itemsPlaceholder = (locale: string, markup: string): Html | null =>
  NEEDS_PARENT.test(markup) ? null : html`<span class="rssreader-loading" aria-busy="true">${note(locale)}</span>`;
