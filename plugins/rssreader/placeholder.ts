import { type Html, html } from '../../core/index.js';

/**
 * Markup with these elements may stand in a table, list or menu, from which a browser would move or drop a `<span>`.
 */
const NEEDS_PARENT = /<(?:t[rdh]|tbody|thead|tfoot|li|d[dt]|option|optgroup|source)[\s/>]/i;

// The placeholders are not live regions, because a list that fills in is no reason for a screen reader to interrupt.
const note = (locale: string) => (/^en\b/i.test(locale) ? 'Loading…' : '…');

/** Returns the placeholder that stands for the default list while its feeds load. */
export const listPlaceholder = (locale: string): Html =>
  html`<ul class="rssreader rssreader-loading" aria-busy="true"><li>${note(locale)}</li></ul>`;

/** Returns the placeholder for items in the editor's own `markup`, or null if a `<span>` may not fit there. */
export const itemsPlaceholder = (locale: string, markup: string): Html | null =>
  NEEDS_PARENT.test(markup) ? null : html`<span class="rssreader-loading" aria-busy="true">${note(locale)}</span>`;
