import { createEngine } from 'tagloom';
import { actionRoute } from 'tagloom/next';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { assetsLinkedIn, BADGE, BADGE_FILES, badge, fetchText } from '../../support/assets.js';
import { startServe } from '../../support/serve-command.js';
import { answering, HOST_NAMES, startHost } from './hosts.js';

describe.each(HOST_NAMES)('%s', (host) => {
  const start = (options) => startHost(host, answering('<badge>'), options, { plugins: { badge } });

  it("serves the assets that a page links to, for good, whatever the page's own caching", async () => {
    const { url, cms } = await start({ private: true, maxAge: 5 });
    const page = await fetchText(`${url}/a/b`);
    expect(await assetsLinkedIn(page, url, fetchText)).toEqual(BADGE_FILES);
    const [head] = await assetsLinkedIn(page, url, (link) => fetch(link, { method: 'HEAD' }));
    expect(Object.fromEntries(head.headers)).toMatchObject({
      'content-type': 'text/css; charset=utf-8',
      'cache-control': 'public, max-age=31536000, immutable',
    });
    expect(cms.requests.filter((request) => request.url.includes('_assets'))).toEqual([]);
  });

  it("answers 404 for a file that the plugin lacks, and leaves another plugin's to the site", async () => {
    const { url } = await start();
    const statusOf = async (path) => (await fetch(`${url}/_tagloom/_assets/${path}`)).status;
    expect(await Promise.all(['badge', 'badge/1/none.css', 'badger/1/a.css'].map(statusOf))).toEqual([404, 404, 200]);
  });
});

it('tagloom serve serves them with a folder', async () => {
  const { url } = await startServe(['site'], {
    'site/index.html': '<badge>',
    'tagloom.config.mjs': `export default { actionPrefix: '/x/y', plugins: { badge: ${BADGE} } };`,
  });
  expect(await assetsLinkedIn(await fetchText(url), url, fetchText)).toEqual(BADGE_FILES);
});

it.each(['', '/shop'])(
  'actionRoute serves them under the basePath "%s", which Next takes off the URL',
  async (basePath) => {
    vi.stubEnv('__NEXT_ROUTER_BASEPATH', basePath);
    onTestFinished(() => vi.unstubAllEnvs());
    const engine = createEngine({ plugins: { badge }, actionPrefix: `${basePath}/_tagloom` });
    const route = actionRoute(engine);
    const get = async ({ href }) => (await route(new Request(href.replace(basePath, '')))).text();
    expect(await assetsLinkedIn(await engine.render('<badge>'), 'http://site.test/', get)).toEqual(BADGE_FILES);
  },
);
