const assets = { 'badge.css': 'b{background:url(img/dot.svg)}', 'badge.js': 'go()', 'img/dot.svg': '<svg/>' };

export const badge = { body: 'none', assets, render: () => 'new' };
/** The same plugin as source text, for a config file. */
export const BADGE = `{ body: 'none', assets: ${JSON.stringify(assets)}, render: () => 'new' }`;

/** Follows a page's links as a browser would, and gives what `get(url)` finds for each. */
export function assetsLinkedIn(page, pageUrl, get) {
  const links = [...page.matchAll(/(?:href|src)="([^"]*badge\.(?:css|js))"/g)].map(([, url]) => new URL(url, pageUrl));
  return Promise.all([...links, new URL('img/dot.svg', links[0])].map((url) => get(url)));
}

export const BADGE_FILES = Object.values(badge.assets);

export const fetchText = async (url) => (await fetch(url)).text();

/** For `assetsLinkedIn`: reads from built files that are served at `base`. */
export const builtAt = (base, files) => (url) => url.href.startsWith(base) && files[url.href.slice(base.length)];
