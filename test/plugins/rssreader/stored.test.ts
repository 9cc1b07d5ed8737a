import { Cache, Http } from 'tagloom/services';
import { afterEach, expect, it, vi } from 'vitest';
// What release 0.1.0 wrote to a store on reading the feed below, with the ETag "one".
import written from './stored-0.1.0.json';
import { reader } from './support.js';

const feed = `<rss version="2.0"><channel><title>Hive radio</title><item><title>Swarms</title>
  <link>https://example.test/swarms</link><description>Why bees leave.</description><pubDate>Tue, 02 Jan 2024 03:04:05 GMT</pubDate>
  <enclosure url="https://example.test/swarms.mp3" type="audio/mpeg" length="9"/></item></channel></rss>`;
const [[key, entry]] = Object.entries(written);
const tag = (attributes) => `<rssreader url="https://example.test/feed" ${attributes}>`;

afterEach(() => void vi.useRealTimers());

function openStore(secondsLater) {
  vi.useFakeTimers({ toFake: ['Date'], now: JSON.parse(entry).at + secondsLater * 1000 });
  const store = new Map([[key, entry]]);
  const fetch = vi.fn(async (_, { headers }) =>
    headers['if-none-match'] ? new Response(null, { status: 304 }) : new Response(feed, { headers: { etag: '"one"' } }),
  );
  const providers = [
    { token: Cache, useValue: new Cache({ store, storeTimeout: 20_000 }) },
    { token: Http, useValue: { allowHosts: [], fetch } },
  ];
  return { store, fetch, engine: reader({ providers, onError: 'throw' }).engine };
}

it('shows a feed that release 0.1.0 stored, as that did, with no fetch', async () => {
  const { engine, fetch } = openStore(1);
  expect(await engine.render(tag(''))).toBe(
    '<ul class="rssreader"><li><a href="https://example.test/swarms">Swarms</a> ' +
      '<time datetime="2024-01-02T03:04:05.000Z">2024-01-02</time> <p>Why bees leave.</p></li></ul>',
  );
  expect(await engine.render(tag('sort="newest" style="%title%|%feed%|%enclosure%"'))).toBe('Swarms||');
  expect(fetch).not.toHaveBeenCalled();
});

it('gains the newer fields at its next refresh, although the feed is unchanged, and keeps the older ones', async () => {
  const { engine, store } = openStore(301);
  const render = () => engine.render(tag('style="%title%|%feed%|%enclosure%"'));
  expect(await render()).toBe('Swarms||');
  await vi.waitFor(
    async () => expect(await render()).toBe('Swarms|Hive radio|https://example.test/swarms.mp3'),
    20_000,
  );
  await vi.waitFor(() => expect(JSON.parse(store.get(key)).value.version).toBe(2), 20_000);
  expect(JSON.parse(store.get(key)).value).toMatchObject(JSON.parse(entry).value);
});
