import { createHash, randomBytes } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { Upstream } from '../../../host-adapters/shared/upstream.js';
import { ask } from '../../support/http-client.js';
import { serve } from '../../support/server.js';
import { answering, startHost, stderr } from './hosts.js';

const hash = (bytes) => createHash('sha1').update(bytes).digest('hex');

describe.each(['serve', 'cmsProxy'])('%s as a proxy', (host) => {
  it.each([
    ['POST', {}],
    ['PUT', { 'transfer-encoding': 'chunked' }],
    ['DELETE', { 'transfer-encoding': 'chunked' }],
    ['PATCH', { expect: '100-continue' }],
    ['PROPFIND', {}],
  ])('passes %s with its body and cookies', async (method, headers) => {
    const body = randomBytes(300_000);
    const { url } = await startHost(host, async (req, res) =>
      res.end(`${req.method} ${req.url} ${req.headers.cookie} ${hash(await buffer(req))}`),
    );
    const { text } = await ask(url, '/a%2Fb?c=%20', { method, body, headers: { cookie: 'a=1; b=2', ...headers } });
    expect(text).toBe(`${method} /a%2Fb?c=%20 a=1; b=2 ${hash(body)}`);
  });

  const claims = {
    host: 'site.test:81',
    forwarded: 'for=192.0.2.1',
    'x-forwarded-host': 'front.test',
    'x-forwarded-proto': 'https',
    'x-forwarded-prefix': '/x',
    x_forwarded_for: '192.0.2.1',
    'x-real-ip': '192.0.2.1',
    'x-forwarded-for': '192.0.2.1, 127.0.0.1',
  };

  it.each([
    [{}, { for: '127.0.0.1', host: 'site.test:81', port: '81', proto: 'http' }],
    [{ trustProxy: 2 }, { for: '192.0.2.1', host: 'front.test', port: '443', proto: 'https' }],
  ])('with %j, sets X-Forwarded-* and passes no other claim', async (options, expected) => {
    const { url, cms } = await startHost(host, answering(''), options);
    await ask(url, '/', { headers: claims });
    const { headers } = cms.requests[0];
    const told = Object.entries(headers).filter(([name]) => /forwarded|real/.test(name));
    expect(Object.fromEntries(told.map(([name, value]) => [name.replace('x-forwarded-', ''), value]))).toEqual(
      expected,
    );
    expect(headers.host).toBe(cms.host);
  });

  it('drops hop-by-hop headers both ways', async () => {
    const hops = {
      connection: 'x-hop, content-type',
      'x-hop': '1',
      'proxy-authenticate': 'a',
      te: 'gzip',
      'x-kept': '1',
    };
    const { url, cms } = await startHost(host, answering('<hi/>', hops));
    const answer = await ask(url, '/', { headers: hops });
    for (const headers of [cms.requests[0].headers, answer.headers])
      expect(Object.keys(hops).filter((name) => headers[name] === hops[name])).toEqual(['x-kept']);
    expect(answer.text).toBe('Hello');
  });

  it('rewrites a redirect that points at the upstream, and follows none', async () => {
    const { url, cms } = await startHost(host, (req, res) =>
      res.writeHead(302, { location: `http://${req.headers.host}/new?a=1` }).end(),
    );
    expect(await ask(url, '/old')).toMatchObject({ status: 302, headers: { location: `${url}/new?a=1` } });
    expect(cms.requests).toHaveLength(1);
  });

  it('never contacts another origin, whatever the path says', async () => {
    const other = await serve(answering('other'));
    const { url } = await startHost(host, answering('cms'));
    for (const path of [
      `//${other.host}/`,
      `/\\${other.host}/`,
      `${other.url}/`,
      `/@${other.host}/`,
      `/..//${other.host}`,
    ]) {
      const { status, text } = await ask(url, path, { headers: { host: other.host } });
      expect(status === 400 ? 'cms' : text).toBe('cms');
    }
    expect(other.requests).toEqual([]);
  });

  it('answers 502, with its status page, when the upstream is down', async () => {
    const logged = stderr();
    const { url, cms } = await startHost(host, answering(''), { statusPages: { '5xx': '<hi/> {{ statusText }}' } });
    await cms.close();
    const answer = await ask(url, '/a');
    expect(answer).toMatchObject({ status: 502, text: 'Hello Bad Gateway', headers: { 'cache-control': 'no-store' } });
    expect(logged()).toMatch(/^\/a {2}error {2}The upstream failed: .*ECONNREFUSED/);
  });

  it('cuts the connection when the upstream does', async () => {
    stderr();
    const { url } = await startHost(host, (_req, res) =>
      res.writeHead(200, { 'content-type': 'text/html' }).write('<p>half</p>', () => res.destroy()),
    );
    const outcome = await ask(url).catch((error) => error);
    // Hono's server, which stands in for Next here, may still be in time to answer 500.
    expect(outcome.code === 'ECONNRESET' || outcome.status >= 500).toBe(true);
  });
});

describe('an upstream with a path', () => {
  const upstream = new Upstream('upstream', 'http://cms.test/blog/');

  it.each([
    ['/', '/blog/'],
    ['/a?b', '/blog/a?b'],
    ['/../admin', '/blog/admin'],
    ['/%2e%2E/admin', '/blog/admin'],
  ])('asks for %s as %s', (path, expected) => {
    expect(upstream.pathFor(path)).toBe(expected);
  });

  it.each([
    ['http://cms.test/blog/a?b#c', 'https://site.test/a?b#c'],
    ['HTTP://CMS.test:80/blog', 'https://site.test/'],
    ['/blog/a', 'https://site.test/a'],
    ['next', 'https://site.test/posts/next'],
    ['//cms.test/blog//other.test', 'https://site.test//other.test'],
    [Buffer.from('/blog/é').toString('latin1'), 'https://site.test/%C3%A9'],
    ['/blogs', 'http://cms.test/blogs'],
    ['https://cms.test/blog/a', 'https://cms.test/blog/a'],
    ['http://cms.test.other.test/blog/a', 'http://cms.test.other.test/blog/a'],
    ['http://[', 'http://['],
  ])('gives Location %s as %s', (location, expected) => {
    expect(upstream.locationFor(location, '/posts/one', { origin: 'https://site.test' })).toBe(expected);
  });
});
