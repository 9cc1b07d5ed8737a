import { definePlugin } from 'tagloom';
import { Agent, cacheStores, interceptors, request } from 'undici';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ask } from '../../support/http-client.js';
import { answering, HOST_NAMES, headerOf, startHost } from './hosts.js';

const HOUR = { 'cache-control': 'public, max-age=3600' };
const userOf = (visit) => ({ user: headerOf(visit, 'cookie') ?? 'nobody' });
const hasCookie = (visit) => headerOf(visit, 'cookie') !== undefined;

/** Gives a function that reads a page through undici's HTTP cache. A `private` one is a browser's. */
function cacheBefore(url, type = 'shared', more = {}) {
  const store = new cacheStores.MemoryCacheStore();
  const dispatcher = new Agent().compose(interceptors.cache({ type, store, ...more }));
  onTestFinished(() => dispatcher.close());
  return async (headers = {}) => (await request(url, { dispatcher, headers })).body.text();
}

function wait(seconds) {
  onTestFinished(() => vi.useRealTimers());
  vi.setSystemTime(Date.now() + 1000 * seconds);
}

/** A CMS whose Date follows `wait`. */
const dated = (body, headers) => (req, res) =>
  answering(body, { ...headers, date: new Date().toUTCString() })(req, res);

describe.each(HOST_NAMES)('through an HTTP cache, under %s', (host) => {
  const plugins = { user: ({ data }) => data.user };

  it.each([
    ['max-age', HOUR],
    ['Expires', { expires: new Date(Date.now() + 3_600_000).toUTCString() }],
  ])("a browser doesn't show a private page with %s after a logout", async (_name, headers) => {
    const { url } = await startHost(host, answering('<user/>', headers), { data: userOf }, { plugins });
    const read = cacheBefore(url, 'private');
    expect([await read({ cookie: 'Ada' }), await read()]).toEqual(['Ada', 'nobody']);
  });

  it("a member doesn't get the public page, which stays cached", async () => {
    let renders = 0;
    const options = { data: userOf, private: hasCookie };
    const counted = { plugins: { ...plugins, count: () => ++renders } };
    const read = cacheBefore((await startHost(host, answering('<user/> <count/>', HOUR), options, counted)).url);
    const pages = [await read(), await read(), await read({ cookie: 'Ada' })];
    expect(pages).toEqual(['nobody 1', 'nobody 1', 'Ada 2']);
  });

  it.each([
    ['an hour', HOUR, {}],
    ['no lifetime', {}, { cacheByDefault: 3_600_000 }],
  ])('a failed tag in a page with %s is kept for ten seconds at most', async (_what, headers, cache) => {
    let calls = 0;
    const flaky = () => (++calls === 1 ? JSON.parse('{') : calls);
    const engine = { plugins: { flaky }, onError: 'omit', onDiagnostic() {} };
    const cms = dated(`${'<p>text</p>'.repeat(500)}<flaky/>`, { 'cache-control': 'must-understand', ...headers });
    const read = cacheBefore((await startHost(host, cms, {}, engine)).url, 'shared', cache);
    expect(await read()).toMatch(/<\/p>$/);
    wait(11);
    expect(await read()).toMatch(/2$/);
    wait(600);
    expect(await read()).toMatch(/2$/);
  });

  it('maxAge is the longest that a page is kept', async () => {
    let renders = 0;
    const engine = { plugins: { count: () => ++renders } };
    const read = cacheBefore((await startHost(host, dated('<count/>', HOUR), { maxAge: 60 }, engine)).url);
    expect([await read(), await read()]).toEqual(['1', '1']);
    wait(61);
    expect(await read()).toBe('2');
  });

  it('sees a failure in a page whose data is async, and none in a warning', async () => {
    const strict = definePlugin({ attrs: { n: { type: 'integer' } }, render: () => 'ok' });
    const engine = { plugins: { strict }, onDiagnostic() {} };
    const options = { data: async () => ({}), private: false };
    const lifetimeOf = async (page) =>
      (await ask((await startHost(host, answering(page, HOUR), options, engine)).url)).headers['cache-control'];
    expect(await lifetimeOf('<strict n="x"/>')).toBe('public, max-age=10');
    expect(await lifetimeOf('<strict m="x"/>')).toBe('public, max-age=3600');
  });
});

describe.each(['serve', 'Hono'])('the headers under %s', (host) => {
  const headersOf = async (given, options) =>
    (await ask((await startHost(host, answering('<hi/>', given), options)).url)).headers;

  it.each([
    'x-litespeed-cache-control',
    'edge-control',
    'akamai-cache-control',
    'surrogate-control',
    'some-new-cdn-cache-control',
    'x-accel-expires',
    'expires',
  ])('of a private page lose %s', async (name) => {
    const control = 'max-age=60, stale-while-revalidate=9, immutable, no-transform';
    const headers = await headersOf({ [name]: 'max-age=600', 'cache-control': control }, { private: true });
    expect([headers[name], headers['cache-control']]).toEqual([undefined, 'private, no-transform']);
  });

  it.each([
    ['cache-control', 'public, max-age=600, s-maxage=30, stale-if-error=99', 'public, max-age=60, s-maxage=30'],
    ['cache-control', 'Max-Age="600"', 'Max-Age=60'],
    ['cache-control', 's-maxage=600', 's-maxage=60, max-age=0'],
    ['cache-control', 'public', 'public, max-age=60'],
    ['cache-control', 'no-store', 'no-store'],
    ['cache-control', 'no-transform', 'no-transform, no-cache'],
    ['cdn-cache-control', 'max-age=600, stale-while-revalidate=60', 'max-age=60'],
    ['cdn-cache-control', 'no-store', 'no-store'],
    ['surrogate-control', 'max-age=600+600;edge', 'max-age=60;edge'],
    ['edge-control', '!no-store, cache-maxage=2h', '!no-store, cache-maxage=60'],
    ['x-litespeed-cache-control', 'public,max-age=604800', 'public, max-age=60'],
    ['x-accel-expires', '600', '60'],
    ['x-accel-expires', '@99999999999', '60'],
  ])('with maxAge: 60, turn %s: %s into %s', async (name, given, expected) => {
    expect((await headersOf({ [name]: given }, { maxAge: 60 }))[name]).toBe(expected);
  });

  it.each([
    ['Fri, 01 Jan 2100 00:00:00 GMT', 'max-age=60'],
    ['0', 'max-age=0'],
  ])('with maxAge: 60, turn Expires: %s into %s', async (expires, expected) => {
    const headers = await headersOf({ expires }, { maxAge: 60 });
    expect([headers.expires, headers['cache-control']]).toEqual([undefined, expected]);
  });

  it.each([
    ['Accept-Language', /^Accept-Language, .*Cookie/],
    ['cookie', /^cookie(?!.*Cookie)/],
    ['*', /^\*$/],
  ])('add Cookie to Vary: %s only if it is missing', async (vary, expected) => {
    expect((await headersOf({ vary }, { preview: () => false })).vary).toMatch(expected);
  });
});
