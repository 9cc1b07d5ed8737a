import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import KeyvRedis, { createKeyv } from '@keyv/redis';
import Keyv from 'keyv';
import { Cache } from 'tagloom/services';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { reader, rss, serveFeed } from '../plugins/rssreader/support.js';
import { startRedis } from '../support/redis.js';

let redis;
beforeEach(async () => {
  redis = await startRedis();
});
afterEach(() => redis.stop());

const feed = rss('<title>Bees</title>');
const tag = (url) => `<rssreader url="${url}" style="%title%">`;

const program = `
  import KeyvRedis from '@keyv/redis';
  import { createEngine } from 'tagloom';
  import { rssreader } from 'tagloom/plugins';
  import { Cache, Http } from 'tagloom/services';

  const [url, page] = process.argv.slice(1);
  const store = new KeyvRedis(url);
  store.client.unref();
  const engine = createEngine({
    plugins: { rssreader },
    timeout: 60_000,
    providers: [
      { token: Http, useValue: new Http({ allowHosts: ['127.0.0.1'] }) },
      { token: Cache, useValue: new Cache({ store, storeTimeout: 30_000 }) },
    ],
  });
  process.stdout.write(await engine.render(page));`;

it('spares a second process its request, and both end by themselves', async () => {
  const site = await serveFeed(feed);
  const run = () =>
    promisify(execFile)(process.execPath, ['--input-type=module', '-e', program, redis.url, tag(site.url)]);
  expect([await run(), await run()]).toEqual(Array(2).fill({ stdout: 'Bees', stderr: '' }));
  expect(site.requests).toHaveLength(1);
});

describe.each([
  ['a bare adapter', (url) => new KeyvRedis(url)],
  ['a Keyv', (url) => new Keyv(new KeyvRedis(url))],
  ['createKeyv', createKeyv],
])('with %s', (_, connect) => {
  function server() {
    const warnings = [];
    const store = connect(redis.url);
    const { client } = store.store ?? store;
    onTestFinished(() => void (client.isOpen && client.destroy()));
    const cache = new Cache({ store, storeTimeout: 1500, onDiagnostic: (warning) => warnings.push(warning) });
    const { engine } = reader({ providers: [{ token: Cache, useValue: cache }] });
    return { warnings, client, render: (url) => engine.render(tag(url)) };
  }

  it.each([
    ['down', 'stop', 'restart', /ECONNREFUSED|ECONNRESET|EPIPE|closed/],
    ['hanging', 'freeze', 'thaw', /no answer within 1500 ms/],
  ])('renders while Redis is %s, warns once, and uses it again afterwards', async (_, fail, mend, why) => {
    const site = await serveFeed(feed);
    const { render, warnings, client } = server();
    await render(site.url);
    await redis[fail]();
    // Waiting for the store each time would outlast the test.
    for (let page = 0; page < 100; page++) expect(await render(`${site.url}/${page}`)).toBe('Bees');
    expect(warnings).toMatchObject([{ code: 'cache-store', message: expect.stringMatching(why) }]);

    await redis[mend]();
    const stored = async () => (await client.keys('*')).filter((key) => !key.endsWith('probe')).length;
    const before = await stored();
    await vi.waitFor(
      async () => {
        await render(`${site.url}/later-${site.requests.length}`);
        expect(await stored()).toBeGreaterThan(before);
      },
      { timeout: 60_000, interval: 200 },
    );
  });

  it('renders if Redis was never there', async () => {
    const site = await serveFeed(feed);
    await redis.stop();
    const { render, warnings } = server();
    expect([await render(site.url), await render(`${site.url}/2`)]).toEqual(['Bees', 'Bees']);
    expect(warnings).toMatchObject([{ message: expect.stringContaining('ECONNREFUSED') }]);
  });
});
