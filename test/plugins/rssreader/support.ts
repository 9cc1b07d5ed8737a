import { createEngine } from 'tagloom';
import { rssreader } from 'tagloom/plugins';
import { Http } from 'tagloom/services';
import { onTestFinished } from 'vitest';
import { serve } from '../../support/server.js';

export const rss = (...items) =>
  `<rss version="2.0"><channel><title>Site</title>${items.map((item) => `<item>${item}</item>`).join('')}</channel></rss>`;

export const atom = (...entries) =>
  `<feed xmlns="http://www.w3.org/2005/Atom">${entries.map((entry) => `<entry>${entry}</entry>`).join('')}</feed>`;

export const serveFeed = (body, type = 'application/xml') =>
  serve((_, response) => response.setHeader('content-type', type).end(body));

/** An engine that may reach loopback, and the diagnostics that it gives. */
export function reader({ http = {}, providers = [], ...options } = {}) {
  const diagnostics = [];
  const engine = createEngine({
    plugins: { rssreader },
    providers: [{ token: Http, useValue: new Http({ allowHosts: ['127.0.0.1'], ...http }) }, ...providers],
    timeout: 20_000,
    onDiagnostic: (diagnostic) => diagnostics.push(diagnostic),
    ...options,
  });
  onTestFinished(() => engine.close());
  return { engine, diagnostics };
}

/** Renders a page of a site that answers every path with the feed, with `~` for its origin. Throws if a tag fails. */
export async function render(feed, page, options = {}) {
  const site = await serveFeed(feed);
  const output = await reader({ onError: 'throw', ...options }).engine.render(page, { url: `${site.url}/page` });
  return output.replaceAll(site.url, '~');
}

const FIELDS = ['title', 'link', 'description', 'date', 'author', 'image'];
const ESCAPES = { '&lt;': '<', '&gt;': '>', '&amp;': '&', '&quot;': '"', '&#39;': "'" };

/** A feed's items as the tag shows them, with `~` for the server's origin. Throws if the tag fails. */
export async function itemsOf(body, { type, attributes = '' } = {}) {
  const site = await serveFeed(body, type);
  const style = `${FIELDS.map((field) => `%${field}%`).join('␟')}␞`;
  const { engine } = reader({ onError: 'throw' });
  const page = await engine.render(
    `<rssreader url="${site.url}/blog/feed" posts="100" style="${style}" ${attributes}>`,
  );
  return page
    .replace(/&[#\w]+;/g, (entity) => ESCAPES[entity])
    .replaceAll(site.url, '~')
    .split('␞')
    .slice(0, -1)
    .map((item) => Object.fromEntries(item.split('␟').map((value, at) => [FIELDS[at], value])));
}
