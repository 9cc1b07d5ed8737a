import { type Html, html } from '../../core/index.js';
import type { FeedTag } from './attrs.js';
import type { Entry, Item } from './read/item.js';
import { summarised } from './summary.js';

const dayFormats = new Map<string, Intl.DateTimeFormat>();

/** Returns the day of a date in a time zone, in the form 2024-01-02. */
function dayIn(timeZone: string, date: string): string {
  if (timeZone === 'UTC') return date.slice(0, 10);
  const format =
    dayFormats.get(timeZone) ??
    new Intl.DateTimeFormat('en', { timeZone, year: 'numeric', month: '2-digit', day: '2-digit' });
  dayFormats.set(timeZone, format);
  const { year, month, day } = Object.fromEntries(
    format.formatToParts(new Date(date)).map(({ type, value }) => [type, value]),
  );
  return `${year}-${month}-${day}`;
}

// An item's markup is memoised, because a cached item is shown to many visitors.
const written = new WeakMap<Item, { timeZone: string; markup: Html | null }>();

function listItem(entry: Entry, tag: FeedTag): Html | null {
  const item = summarised(entry, tag.attrs);
  const timeZone = entry.dayOnly ? 'UTC' : tag.timeZone;
  let last = written.get(item);
  if (last?.timeZone !== timeZone) {
    last = { timeZone, markup: write(item, timeZone) };
    written.set(item, last);
  }
  return last.markup;
}

function write({ title, link, description, date }: Item, timeZone: string): Html | null {
  // A microblog's items have no titles, so the description takes the title's place.
  const label = title ?? description ?? link;
  if (!label) return null;
  const heading = link ? html`<a href="${link}">${label}</a>` : html`<span>${label}</span>`;
  const time = date && html` <time datetime="${date}">${dayIn(timeZone, date)}</time>`;
  const summary = description && description !== label ? html` <p>${description}</p>` : null;
  return html`<li>${heading}${time}${summary}</li>`;
}

/** Renders the list that the tag shows when it has no `style`. */
export const defaultList = (items: Entry[], tag: FeedTag): Html =>
  html`<ul class="rssreader">${items.map((item) => listItem(item, tag))}</ul>`;
