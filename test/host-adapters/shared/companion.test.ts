import { definePlugin } from 'tagloom';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { SEAL, SECRET, sealed } from '../../support/companion.js';
import { ask } from '../../support/http-client.js';
import { answering, startHost, stderr } from './hosts.js';

const telling = (facts, body, headers) => answering(body, { 'x-tagloom': JSON.stringify(facts), ...headers });
const plugins = {
  who: ({ data }) => `${data.user?.name} ${data.site}`,
  members: definePlugin({ guard: true, render: () => '' }),
};

afterEach(() => vi.unstubAllEnvs());

describe.each(['serve', 'cmsProxy'])('with TAGLOOM_SECRET, %s', (host) => {
  function start(cms, options = {}) {
    vi.stubEnv('TAGLOOM_SECRET', SECRET);
    return startHost(host, cms, options, { plugins, syntaxes: ['angle', 'bracket'] });
  }

  it.each([
    ['GET', '/post/?file=a.css', SECRET],
    ['POST', '/post/', SECRET],
    ['GET', '/skipped', undefined],
    ['OPTIONS', '/post/', 'none'],
    ['GET', '/blog/wp-admin/edit.php', 'none'],
    ['GET', '/wp-json/wp/v2/posts', 'none'],
    ['GET', '/style.css?v=1', 'none'],
  ])("proves %s %s with %s, and drops a visitor's own claims", async (method, path, proof) => {
    const { url, cms } = await start(answering(''), { skip: (request) => request.url.endsWith('/skipped') });
    const headers = { 'x-tagloom-proxy': 'claimed', x_tagloom_secret: 'claimed', 'x-tagloom': 'claimed' };
    await ask(url, path, { method, headers });
    expect(cms.requests[0].headers['x-tagloom-proxy']).toBe(proof);
    expect(JSON.stringify(cms.requests[0].headers)).not.toContain('claimed');
  });

  it('runs sealed tags alone, and shows nothing of the exchange', async () => {
    const cms = telling({ seal: SEAL }, `${sealed('hi')} <hi/> [hi]`, {
      vary: 'X-Tagloom-Proxy, Accept-Language',
      'cache-control': 'max-age=60',
    });
    const { text, headers } = await ask((await start(cms)).url);
    expect([text, headers['cache-control']]).toEqual(['Hello <hi/> [hi]', 'max-age=60']);
    expect(headers.vary).toMatch(/^Accept-Language, .*Cookie$/);
    expect(headers).not.toHaveProperty('x-tagloom');
  });

  it("adds the user to the site's data for one page, which is private whatever the option says", async () => {
    const cms = (req, res) =>
      telling({ seal: SEAL, user: req.headers.cookie && { name: 'Ada' } }, sealed('who'))(req, res);
    const { url } = await start(cms, { data: { site: 'Club' }, private: false });
    expect(await ask(url, '/', { headers: { cookie: 'a=1' } })).toMatchObject({
      text: 'Ada Club',
      headers: { 'cache-control': 'private' },
    });
    expect((await ask(url)).text).toBe('undefined Club');
  });

  it('leaves a page without a seal alone', async () => {
    const { text, headers } = await ask((await start(telling({}, '<hi/> [hi]', { etag: '"1"' }))).url);
    expect([text, headers.etag, headers['x-tagloom']]).toEqual(['<hi/> [hi]', '"1"', undefined]);
  });

  it("asks again without the secret if tags come in what it can't render, and refuses where it can't ask", async () => {
    stderr();
    const type = { 'content-type': 'text/plain' };
    const cms = (req, res) =>
      (req.headers['x-tagloom-proxy'] === SECRET
        ? telling({ seal: SEAL }, 'hidden', type)
        : telling({}, 'plain', type))(req, res);
    const { url } = await start(cms);
    expect((await ask(url)).text).toBe('plain');
    const { status, text, headers } = await ask(url, '/', { method: 'POST' });
    expect([status, text.includes('hidden'), headers['x-tagloom']]).toEqual([502, false, undefined]);
  });

  it.each([
    [{ wrongSecret: true }, 'written for another TAGLOOM_SECRET'],
    [{ seal: SEAL, unknownGuards: ['members'] }, "it doesn't know [members]"],
  ])('says once that the plugin is out of date, for %j', async (facts, message) => {
    const logged = stderr();
    const { url } = await start(telling(facts, ''));
    await ask(url);
    await ask(url);
    expect(logged().split(message)).toHaveLength(2);
  });

  it.each([[{ seal: 'x' }], [null]])('never passes a page on after the unreadable header %j', async (facts) => {
    stderr();
    const { status, text } = await ask((await start(telling(facts, 'hidden'))).url);
    expect([status, text.includes('hidden')]).toEqual([500, false]);
  });
});
