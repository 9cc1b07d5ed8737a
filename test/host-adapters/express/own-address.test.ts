import express from 'express';
import { smartTags } from 'tagloom/express';
import { withSmartTags } from 'tagloom/fetch';
import { expect, it } from 'vitest';
import { reader, rss } from '../../plugins/rssreader/support.js';
import { serve } from '../../support/server.js';

const page = '<rssreader url="/feed" style="%title%">';

it('without origin, Express reads a relative feed from itself', async () => {
  const app = express().use(smartTags(reader().engine));
  app.get('/', (_, res) => res.send(page)).get('/feed', (_, res) => res.type('xml').send(rss('<title>Own</title>')));
  const site = await serve(app);
  expect(await (await fetch(site.url)).text()).toBe('Own');
});

it('without origin, a fetch handler says what a relative feed needs', async () => {
  const { engine, diagnostics } = reader();
  const handler = withSmartTags(engine, () => new Response(page, { headers: { 'content-type': 'text/html' } }));
  await (await handler(new Request('http://127.0.0.1/'))).text();
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining('the origin option') }]);
});

it("tells the engine's listener of a response that is lost", async () => {
  const { engine, diagnostics } = reader();
  const app = express().use(smartTags(engine, { skip: () => JSON.parse('{') }));
  const site = await serve(app.get('/', (_, res) => res.send(page)));
  expect((await fetch(site.url)).status).toBe(500);
  expect(diagnostics).toMatchObject([{ code: 'host-error', url: '/' }]);
});
