import { createEngine, definePlugin } from 'tagloom';
import { smartTags } from 'tagloom/express';
import { withSmartTags } from 'tagloom/fetch';
import { cmsProxy } from 'tagloom/next';
import { describe, expect, it } from 'vitest';
import { ask } from '../../support/http-client.js';
import { answering, HOST_NAMES, headerOf, startHost, stderr } from './hosts.js';

const plugins = { user: ({ data }) => data.user, nonce: ({ nonce }) => nonce, where: ({ url }) => url.href };
const cookie = definePlugin({ private: true, render: ({ request }) => request.headers.get('cookie') });
const CACHED = { 'cache-control': 'public, max-age=60, s-maxage=600', 'cdn-cache-control': 'max-age=600' };
const userOf = (request) => ({ user: headerOf(request, 'cookie') });

describe.each(HOST_NAMES)('the options under %s', (host) => {
  async function visit(cms, options, { path = '/', headers = { cookie: 'Ada' }, more = {}, method = 'GET' } = {}) {
    const { url } = await startHost(host, cms, options, { plugins: { ...plugins, ...more } });
    return ask(url, path, { headers, method });
  }

  it('leaves a page with data for all visitors cacheable', async () => {
    const answer = await visit(answering('<user/>', CACHED), { data: { user: 'all' } });
    expect(answer).toMatchObject({ text: 'all', headers: CACHED });
  });

  it.each([
    ['a function', userOf],
    ['an async function', async (request) => userOf(request)],
  ])('makes a page private when data is %s', async (_kind, data) => {
    const { text, headers } = await visit(answering('<user/>', CACHED), { data });
    expect([text, headers['cache-control']]).toEqual(['Ada', 'private']);
    expect(headers).not.toHaveProperty('cdn-cache-control');
  });

  it.each([
    [undefined, 'private'],
    ['no-store', 'private, no-store'],
    ['private="set-cookie, x-user", Public', 'private'],
  ])('with a private plugin, turns Cache-Control %s into %s', async (given, expected) => {
    const cms = answering('<cookie/>', given && { 'cache-control': given });
    const answer = await visit(cms, {}, { more: { cookie } });
    expect(answer).toMatchObject({ text: 'Ada', headers: { 'cache-control': expected } });
  });

  it('fails private tags wherever private says no', async () => {
    const options = { private: (request) => headerOf(request, 'cookie') === 'Ada' };
    const cms = answering('<cookie/>', CACHED);
    expect((await visit(cms, options, { more: { cookie } })).text).toBe('Ada');
    const other = await visit(cms, options, { more: { cookie }, headers: { cookie: 'Bo' } });
    expect(other).toMatchObject({ text: '<!-- tagloom: cookie failed -->', headers: CACHED });
  });

  it('leaves other files cacheable', async () => {
    const cms = answering('{}', { ...CACHED, 'content-type': 'application/json' });
    expect((await visit(cms, { data: userOf })).headers).toMatchObject(CACHED);
  });

  it('skips, and gives the nonce', async () => {
    const options = { skip: (request) => request.url.endsWith('/raw'), nonce: () => 'n0' };
    const cms = answering('<nonce/>', { etag: '"1"' });
    expect((await visit(cms, options)).text).toBe('n0');
    expect(await visit(cms, options, { path: '/raw' })).toMatchObject({ text: '<nonce/>', headers: { etag: '"1"' } });
  });

  const claims = { host: 'claimed.test', 'x-forwarded-host': 'claimed.test', 'x-forwarded-proto': 'https' };

  it.each(['/a?b=1', '//claimed.test/a'])("builds the page's URL from origin and the path %s", async (path) => {
    const options = { origin: 'http://site.test', trustProxy: true };
    const { text } = await visit(answering('<where/>'), options, { path, headers: claims });
    expect(text).toBe(`http://site.test${path}`);
  });

  it.each(['/a?b=1', 'http://claimed.test/a?b=1'])('without origin, takes no host from %s', async (path) => {
    const { text } = await visit(answering('<where/>'), { trustProxy: true }, { path, headers: claims });
    expect(text).toMatch(/^http:\/\/(?:origin\.invalid|127\.0\.0\.1:\d+)\/a\?b=1$/);
  });

  const statusPages = { 404: 'Lost é, <user/>', '5xx': '{{ status }} {{ statusText }} {{ user }}' };

  it.each([
    [404, 'Lost é, Ada'],
    [503, '503 Service Unavailable Ada'],
    [403, 'Hello'],
    [200, 'Hello'],
  ])('with statusPages, answers %i with %s', async (status, text) => {
    const cms = answering('<hi/>', { 'content-type': 'text/html; charset=koi8-r', 'set-cookie': 'a=1' }, status);
    const answer = await visit(cms, { statusPages, data: userOf });
    expect(answer).toMatchObject({ status, text, headers: { 'set-cookie': ['a=1'], 'cache-control': 'private' } });
    expect(answer.headers['content-type']).toContain(text === 'Hello' ? 'koi8-r' : 'utf-8');
  });

  it("leaves an API's error alone, and a site's own policy in place", async () => {
    const json = answering('{}', { 'content-type': 'application/json' }, 404);
    expect((await visit(json, { statusPages })).text).toBe('{}');
    const policy = { 'content-security-policy': "default-src 'self'" };
    expect((await visit(answering('', policy, 404), { statusPages })).headers).toMatchObject(policy);
  });

  it('falls back on a plain page when a status page fails', async () => {
    const logged = stderr();
    const { status, text } = await visit(answering('', {}, 500), { statusPages });
    expect([status, text]).toEqual([500, expect.stringContaining('<h1>500 Internal Server Error</h1>')]);
    expect(logged()).toContain('statusPages[5xx]:1:');
  });

  it.each([
    ['data throws', { data: () => JSON.parse('{') }],
    ['preview is async', { preview: async () => false }],
    ['skip is async', { skip: async () => false }],
  ])('answers 500, and never the source, when %s', async (_what, options) => {
    stderr();
    const { status, text } = await visit(answering('<hi/>'), options);
    expect([status, text.includes('<hi')]).toEqual([500, false]);
  });
});

describe.each([
  ['smartTags', smartTags],
  ['withSmartTags', (engine, options) => withSmartTags(engine, () => new Response(), options)],
  ['cmsProxy', (engine, options) => cmsProxy(engine, { upstream: 'http://127.0.0.1', ...options })],
])('%s refuses at once', (_name, make) => {
  it.each([
    [{ statusPage: {} }, 'There is no option "statusPage". Did you mean "statusPages"?'],
    [{ origin: 'example.com' }, 'origin must start with http:// or https://'],
    [{ origin: 'https://example.com/blog' }, "origin can't hold a path. Write it as https://example.com."],
    [{ trustProxy: 'loopback' }, 'trustProxy must be true, false or the number of proxies'],
    [{ defer: '100ms' }, 'defer must be a number of milliseconds'],
    [{ defer: true }, 'defer must be a number of milliseconds'],
    [{ maxAge: '1h' }, 'maxAge must be a whole number of seconds'],
    [{ preview: true }, 'preview must be a function of the request'],
    [{ nonce: 'fixed' }, 'nonce must be a function'],
    [{ statusPages: { 200: '' } }, `statusPages can't have "200"`],
    [{ statusPages: { 404: Buffer.from('') } }, 'statusPages[404] must be source text'],
    [{ statusPages: { 404: '\n{{ a b }}' } }, 'statusPages[404]:2:'],
  ])('%j', (options, message) => {
    expect(() => make(createEngine(), options)).toThrow(message);
  });

  it('what is no engine', () => {
    expect(() => make({ plugins: {} }, {})).toThrow('Pass what createEngine() returns');
  });
});

describe.each(HOST_NAMES)('preview under %s', (host) => {
  it('shows a failure to an editor alone, in a private page', async () => {
    const strict = definePlugin({ attrs: { n: { type: 'integer' } }, render: () => '' });
    const options = { preview: (request) => headerOf(request, 'cookie') === 'editor' };
    const { url } = await startHost(host, answering('<strict n="x"/>', CACHED), options, {
      plugins: { strict },
      onDiagnostic() {},
    });
    const [editor, visitor] = [await ask(url, '/', { headers: { cookie: 'editor' } }), await ask(url)];
    expect(editor).toMatchObject({
      text: expect.stringContaining('is not a whole number'),
      headers: { 'cache-control': 'private' },
    });
    expect(visitor).toMatchObject({
      text: '<!-- tagloom: strict failed -->',
      headers: { vary: expect.stringContaining('Cookie') },
    });
  });
});
