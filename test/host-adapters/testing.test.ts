import { definePlugin, html } from 'tagloom';
import { Http } from 'tagloom/services';
import { FakeHttp, renderPlugin } from 'tagloom/testing';
import { container } from 'tsyringe';
import { describe, expect, it } from 'vitest';

const API = 'https://api.example/a';

const get = definePlugin({
  attrs: { url: { type: 'url', default: API } },
  inject: { http: Http },
  render: async ({ attrs, services, signal }) => (await services.http.fetch(attrs.url, { signal })).text(),
});

describe('renderPlugin', () => {
  it("gives the output, with the page's options", async () => {
    const show = ({ data, url, nonce }) => html`<b>${data.who} ${url.pathname} ${nonce}</b>`;
    const options = { data: { who: 'Ada' }, url: 'https://site.example/p', nonce: 'n', syntaxes: ['bracket'] };
    expect(await renderPlugin({ show }, '[show]', options)).toEqual({ output: '<b>Ada /p n</b>', diagnostics: [] });
  });

  it('gives diagnostics in the order of the page', async () => {
    const late = async () => Promise.reject(new Error('no'));
    const { output, diagnostics } = await renderPlugin({ late, get }, '<late/>\n<get url="ftp://x"/>');
    expect(output).toBe('<!-- tagloom: late failed -->\n<!-- tagloom: get failed -->');
    expect(diagnostics).toMatchObject([
      { code: 'plugin-error', line: 1 },
      { code: 'bad-attribute', line: 2 },
    ]);
  });

  it('fakes Http unless told otherwise', async () => {
    const { diagnostics } = await renderPlugin({ get }, '<get url="http://127.0.0.1:1/"/>');
    expect(diagnostics[0].message).toContain('FakeHttp has no answer for GET http://127.0.0.1:1/');
  });

  it('takes Http from http, providers or a container', async () => {
    const http = new FakeHttp({ [API]: 'yes' });
    const own = container.createChildContainer().register(Http, { useValue: http });
    for (const options of [{ http }, { providers: [{ token: Http, useValue: http }] }, { container: own }]) {
      expect((await renderPlugin({ get }, '<get/>', options)).output).toBe('yes');
    }
  });

  it('disposes the services that it made, even after a throw', async () => {
    let disposed = false;
    class Pool {
      dispose() {
        disposed = true;
      }
    }
    const broken = definePlugin({ inject: { pool: Pool }, render: () => Promise.reject(new Error('no')) });
    await expect(renderPlugin({ broken }, '<broken/>', { onError: 'throw' })).rejects.toThrow('failed: no');
    expect(disposed).toBe(true);
  });

  it('says how to mend a wrong call', async () => {
    await expect(renderPlugin(get, '<get/>')).rejects.toThrow("under its tag's name");
    await expect(renderPlugin(() => '', '<get/>')).rejects.toThrow("under its tag's name");
    await expect(renderPlugin({ get }, '', { provider: [] })).rejects.toThrow('Did you mean "providers"?');
  });
});

describe('FakeHttp', () => {
  it.each([
    ['text', 'é', 200, 'é'],
    ['bytes', new TextEncoder().encode('é'), 200, 'é'],
    ['data', { a: [1] }, 200, '{"a":[1]}'],
    ['a response', new Response('gone', { status: 410 }), 410, 'gone'],
    ['an empty response', new Response(null, { status: 304 }), 304, ''],
    ['a function', async (request) => request.method, 200, 'GET'],
  ])('answers with %s, again and again', async (_, answer, status, text) => {
    const http = new FakeHttp({ [API]: answer });
    for (const response of [await http.fetch(API), await http.fetch(new URL(`${API}#part`))]) {
      expect([response.status, response.url, await response.text()]).toEqual([status, API, text]);
    }
  });

  it('takes the most exact key', async () => {
    const http = new FakeHttp({ 'HTTPS://API.example/a': 'any', [`${API}?q=1`]: 'one', [`post ${API}`]: 'posted' });
    const text = async (...args) => (await http.fetch(...args)).text();
    expect([await text(`${API}?q=1`), await text(`${API}?q=2`), await text(API, { method: 'POST' })]).toEqual([
      'one',
      'any',
      'posted',
    ]);
  });

  it('records requests, whose bodies can still be read', async () => {
    const http = new FakeHttp({ [API]: (request) => request.text() });
    await http.fetch(API, { method: 'PUT', headers: { 'x-key': 'k' }, body: 'sent' });
    const [request] = http.requests;
    expect([request.method, request.headers.get('x-key'), await request.text()]).toEqual(['PUT', 'k', 'sent']);
  });

  it('follows redirects, but not for ever', async () => {
    const loop = 'https://api.example/loop';
    const http = new FakeHttp({
      [`${API}/old`]: Response.redirect(API),
      [API]: 'new',
      [loop]: Response.redirect(loop),
    });
    expect(await http.fetch(`${API}/old`)).toMatchObject({ url: API, redirected: true });
    expect((await http.fetch(`${API}/old`, { redirect: 'manual' })).status).toBe(302);
    await expect(http.fetch(`${API}/old`, { redirect: 'error' })).rejects.toThrow('redirects');
    await expect(http.fetch(loop)).rejects.toThrow('redirects');
  });

  it('fails as the real one does', async () => {
    const http = new FakeHttp({ [API]: 'too long', [`${API}/down`]: new Error('refused') });
    await expect(http.fetch(`${API}/down`)).rejects.toThrow('refused');
    await expect(http.fetch('/relative')).rejects.toThrow('Write it in full');
    await expect((await http.fetch(API, { maxBytes: 3 })).text()).rejects.toThrow('over 3 bytes');
  });

  it('can stand for a server that never answers', async () => {
    const http = new FakeHttp({ [API]: () => new Promise(() => {}) });
    expect((await renderPlugin({ get }, '<get/>', { http, timeout: 1 })).diagnostics[0].code).toBe('timeout');
    const controller = new AbortController();
    const fetched = http.fetch(API, { signal: controller.signal });
    controller.abort(new Error('left'));
    await expect(fetched).rejects.toThrow('left');
  });

  it('refuses a key that is no URL', () => {
    expect(() => new FakeHttp({ '/feed': '' })).toThrow('"/feed" is not a full URL');
  });
});
