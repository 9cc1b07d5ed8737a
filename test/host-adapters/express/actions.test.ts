import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import express from 'express';
import { createEngine, definePlugin } from 'tagloom';
import { smartTags } from 'tagloom/express';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { ask, gate, reading } from '../../support/http-client.js';
import { serve } from '../../support/server.js';

function site(action, options = {}, setUp = (_app) => {}) {
  const engine = createEngine({ plugins: { act: definePlugin({ render: () => 'tag', action }) }, onDiagnostic() {} });
  const app = express();
  setUp(app);
  app.use(smartTags(engine, options));
  app.use((error, _req, res, _next) => res.status(500).type('text').send(error.message));
  return serve(app);
}

const whoAsked = (request, { clientAddress }) => Response.json([new URL(request.url).origin, clientAddress]);
const startUpload = (port, length) => {
  const socket = connect({ port, host: '127.0.0.1', allowHalfOpen: true }).on('error', () => {});
  onTestFinished(() => void socket.destroy());
  socket.write(`POST /_tagloom/act HTTP/1.1\r\nHost: a\r\nContent-Length: ${length}\r\n\r\nstart`);
  return socket;
};

describe('actions under Express', () => {
  it('streams the body to the action', async () => {
    const body = randomBytes(3_000_000);
    const { url } = await site(async (request, { path }) => {
      const hash = createHash('sha1');
      for await (const chunk of request.body) hash.update(chunk);
      return new Response(`${request.method} ${path} ${hash.digest('hex')}`);
    });
    const { text } = await ask(url, '/_tagloom/act/up?x=1', { method: 'POST', body });
    expect(text).toBe(`POST /up ${createHash('sha1').update(body).digest('hex')}`);
  });

  it("sends the action's answer as it is, with every cookie", async () => {
    const headers = [
      ['content-type', 'text/html'],
      ['set-cookie', 'a=1'],
      ['set-cookie', 'b=2'],
    ];
    const { url } = await site(
      () => new Response('<act/>', { status: 422, headers }),
      { statusPages: { '4xx': 'status page' } },
      (app) => app.use(smartTags(createEngine({ plugins: { act: () => 'outer' } }), { statusPages: { 422: 'outer' } })),
    );
    expect(await ask(url, '/_tagloom/act')).toMatchObject({
      status: 422,
      text: '<act/>',
      headers: { 'set-cookie': ['a=1', 'b=2'] },
    });
  });

  it.each(['/_tagloom/other', '/_tagloom/actor', '/_tagloom/act/../x', '/act'])(
    'leaves %s to the app',
    async (path) => {
      const { url } = await site(() => new Response('action'));
      expect((await ask(url, path)).status).toBe(404);
    },
  );

  it('answers HEAD and TRACE', async () => {
    const { url } = await site(() => new Response('action'));
    expect(await ask(url, '/_tagloom/act', { method: 'HEAD' })).toMatchObject({ status: 200, text: '' });
    expect((await ask(url, '/_tagloom/act', { method: 'TRACE' })).status).toBe(501);
  });

  const forwarded = {
    host: 'inner:8080',
    'x-forwarded-for': '10.9.9.9, 203.0.113.7:4711, 10.0.0.2',
    'x-forwarded-host': 'www.example.test',
    'x-forwarded-proto': 'https',
  };
  const origin = 'https://www.example.test';
  it.each([
    [{}, forwarded, ['http://inner:8080', '127.0.0.1']],
    [{ trustProxy: true }, forwarded, [origin, '10.0.0.2']],
    [{ trustProxy: 2 }, forwarded, [origin, '203.0.113.7']],
    [{ trustProxy: true }, { host: 'a.test' }, ['http://a.test', '127.0.0.1']],
    [{ origin }, { host: 'www.example.test' }, [origin, '127.0.0.1']],
    [{ origin }, { host: 'inner:8080', origin }, [origin, '127.0.0.1']],
    [{ origin }, { host: 'alias.test', origin: 'https://other.test' }, ['http://alias.test', '127.0.0.1']],
    [{}, { host: 'a.test/x?' }, ['http://origin.invalid', '127.0.0.1']],
  ])('with %j and %j, names the visitor', async (options, headers, expected) => {
    const { url } = await site(whoAsked, options);
    expect(JSON.parse((await ask(url, '/_tagloom/act', { headers })).text)).toEqual(expected);
  });

  it("follows Express's own trust proxy setting, unless trustProxy is set", async () => {
    const trusting = (app) => app.set('trust proxy', 2);
    const answer = async ({ url }) => JSON.parse((await ask(url, '/_tagloom/act', { headers: forwarded })).text);
    expect(await answer(await site(whoAsked, {}, trusting))).toEqual([origin, '203.0.113.7']);
    expect(await answer(await site(whoAsked, { trustProxy: false }, trusting))).toEqual([
      'http://inner:8080',
      '127.0.0.1',
    ]);
  });

  it('says so when a body parser came first', async () => {
    const { url } = await site(whoAsked, {}, (app) => app.use(express.urlencoded()));
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    const { status, text } = await ask(url, '/_tagloom/act', { method: 'POST', headers, body: 'a=1' });
    expect([status, text]).toEqual([500, expect.stringContaining('Mount smartTags() before any body parser')]);
  });

  it('fails the body and aborts the signal when the visitor leaves', async () => {
    const [started, ended] = [gate(), gate()];
    const { port } = await site(async (request) => {
      started.open();
      const aborted = once(request.signal, 'abort');
      const outcome = await request.text().catch(() => 'failed');
      await aborted;
      ended.open(outcome);
      return new Response('too late');
    });
    const socket = startUpload(port, 1000);
    await started.opened;
    socket.destroy();
    expect(await ended.opened).toBe('failed');
  });

  it('reads no further than the action does', async () => {
    const [asked, release] = [gate(), gate()];
    const { url, requests } = await site(async (request) => {
      const reader = request.body.getReader();
      await reader.read();
      asked.open();
      await release.opened;
      return new Response('done');
    });
    const upload = request(`${url}/_tagloom/act`, { method: 'POST' }).on('error', () => {});
    upload.end(Buffer.alloc(30_000_000));
    await asked.opened;
    await vi.waitFor(() => expect(requests[0].socket.isPaused()).toBe(true));
    expect(requests[0].socket.bytesRead).toBeLessThan(1_000_000);
    release.open();
    upload.destroy();
  });

  const refusals = {
    unread: () => new Response('Too large', { status: 413 }),
    async cancelled(request) {
      const reader = request.body.getReader();
      await reader.read();
      await reader.cancel();
      return new Response('Too large', { status: 413 });
    },
  };

  it.each(Object.keys(refusals))('answers at once with the body %s, and takes the rest of the upload', async (how) => {
    const { port, requests } = await site(refusals[how]);
    const socket = startUpload(port, 20_000_005);
    expect(await reading(socket).until('Too large')).toMatch(/^HTTP\/1.1 413 .*connection: close/is);
    await new Promise((done, fail) =>
      socket.write(Buffer.alloc(20_000_000), (error) => (error ? fail(error) : done())),
    );
    await requests[0].closed;
    expect(requests[0].socket.bytesRead).toBeGreaterThan(20_000_000);
  });

  it('closes on an upload that goes on for ten seconds after the answer', async () => {
    const { port, requests } = await site(refusals.unread);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    await once(startUpload(port, 1e9).resume(), 'end');
    vi.advanceTimersByTime(9_000);
    expect(requests[0].socket.destroyed).toBe(false);
    vi.advanceTimersByTime(1_000);
    expect(requests[0].socket.destroyed).toBe(true);
  });
});
