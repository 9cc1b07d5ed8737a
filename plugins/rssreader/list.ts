import { type Html, html } from '../../core/index.js';
import type { Item } from './read/item.js';

function listItem({ title, link, description, date }: Item): Html | null {
  // A microblog's items have no titles, so the summary takes that place.
  const label = title ?? description ?? link;
  if (!label) return null;
  const heading = link ? html`<a href="${link}">${label}</a>` : html`<span>${label}</span>`;
  const time = date && html` <time datetime="${date}">${date.slice(0, 10)}</time>`;
  const summary = description && description !== label ? html` <p>${description}</p>` : null;
  return html`<li>${heading}${time}${summary}</li>`;
}

/** What the tag writes when it has no `style`. */
export const defaultList = (items: Item[]): Html => html`<ul class="rssreader">${items.map(listItem)}</ul>`;
