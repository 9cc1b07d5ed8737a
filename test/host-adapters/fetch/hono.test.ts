// A file of its own, since Hono's server replaces the global Request and Response.
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono';
import { createEngine, definePlugin } from 'tagloom';
import { transformResponse, withSmartTags } from 'tagloom/fetch';
import { expect, it } from 'vitest';
import { ask } from '../../support/http-client.js';
import { serve } from '../../support/server.js';

const hi = definePlugin({
  render: () => 'Hello',
  action: async (request, { clientAddress }) => new Response(`${clientAddress} ${(await request.text()).length}`),
});
const engine = createEngine({ plugins: { hi } });
const withPages = (app) => app.all('/', async (c) => c.html(`<hi/>${await c.req.text()}`));

it('renders the pages of a Hono app, and routes its actions', async () => {
  const { url } = await serve(getRequestListener(withSmartTags(engine, withPages(new Hono()).fetch)));
  const post = { method: 'POST', headers: { 'accept-encoding': 'zstd' }, body: '!' };
  expect((await ask(url, '/', post)).text).toBe('Hello!');
  expect((await ask(url, '/_tagloom/hi', { ...post, body: Buffer.alloc(2e6) })).text).toBe('127.0.0.1 2000000');
});

it('works as Hono middleware', async () => {
  const app = new Hono().use(async (c, next) => {
    await next();
    c.header('etag', '"stale"');
    const response = await transformResponse(engine, c.res, { request: c.req.raw });
    // Hono would copy the old response's headers, stale ones too, to the new.
    c.res = undefined;
    c.res = response;
  });
  const { text, headers } = await ask((await serve(getRequestListener(withPages(app).fetch))).url);
  expect([text, headers.etag]).toEqual(['Hello', undefined]);
});
