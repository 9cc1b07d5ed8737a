import express5 from 'express';
import express4 from 'express4';
import { createEngine, definePlugin } from 'tagloom';
import { smartTags, viewEngine } from 'tagloom/express';
import { describe, expect, it } from 'vitest';
import { folder, writeFiles } from '../../support/command.js';
import { ask } from '../../support/http-client.js';
import { serve } from '../../support/server.js';

const engine = createEngine({
  plugins: {
    hi: () => 'Hello',
    where: ({ url, nonce }) => `${url.pathname} ${nonce}`,
    cookie: definePlugin({ private: true, render: ({ request }) => request.headers.get('cookie') }),
  },
  syntaxes: ['angle', 'bracket'],
  onDiagnostic() {},
});

describe.each([
  ['Express 5', express5],
  ['Express 4', express4],
])('views in %s', (_name, express) => {
  async function site(source, { options = {}, handler = (req, res) => res.render('view', { q: req.query.q }) } = {}) {
    const views = folder({ 'view.html': source });
    const save = (content) => writeFiles(views, { 'view.html': content });
    const app = express().engine('html', viewEngine(engine)).set('view engine', 'html').set('views', views);
    app.locals.site = 'Bees';
    if (options) app.use(smartTags(engine, options));
    app.use(handler, (error, _req, res, _next) => res.status(500).type('txt').send(error.message));
    return { ...(await serve(app)), app, save };
  }

  it('fills slots and runs tags, and a visitor calls none', async () => {
    const { url } = await site('<hi/> {{ site }} {{ q }}');
    expect((await ask(url, '/?q=[hi]%3Chi/%3E')).text).toBe('Hello Bees [hi]&lt;hi/&gt;');
  });

  it("doesn't scan a view that the app wraps before sending", async () => {
    const handler = (_req, res) => res.render('view', { q: '[hi]' }, (_error, html) => res.send(`<b>${html}</b>`));
    expect((await ask((await site('{{ q }}', { handler })).url)).text).toBe('<b>[hi]</b>');
  });

  it("hides Express's own names", async () => {
    const { url } = await site('({{? settings.env }}{{? cache }}{{? _locals }})');
    expect((await ask(url)).text).toBe('()');
  });

  it("gets the middleware's options", async () => {
    const options = { data: async () => ({ user: 'Ada' }), nonce: () => 'n0' };
    const { url } = await site('{{ user }} <where/> <cookie/>', { options });
    expect(await ask(url, '/a', { headers: { cookie: 'c=1' } })).toMatchObject({
      text: 'Ada /a n0 c=1',
      headers: { 'cache-control': 'private' },
    });
  });

  it('works without the middleware, where private tags fail', async () => {
    const { url } = await site('<hi/><cookie/>', { options: null });
    expect((await ask(url)).text).toBe('Hello<!-- tagloom: cookie failed -->');
  });

  it('gives the error handler the file and line of a missing value', async () => {
    const { status, text } = await ask((await site('\n{{ missing }}')).url);
    expect([status, text]).toEqual([500, expect.stringMatching(/view\.html:2:1/)]);
  });

  it('reads a changed view again, unless view cache is on', async () => {
    const { url, app, save } = await site('one');
    await ask(url);
    save('two');
    app.enable('view cache');
    expect((await ask(url)).text).toBe('two');
    save('three');
    expect((await ask(url)).text).toBe('two');
  });

  it.each(['utf8', 'utf16le'])('reads a view saved as %s with a byte-order mark', async (encoding) => {
    expect((await ask((await site(Buffer.from('\ufeffé <hi/>', encoding))).url)).text).toBe('é Hello');
  });
});
