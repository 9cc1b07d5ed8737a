import { join } from 'node:path';
import { getRequestListener } from '@hono/node-server';
import compression from 'compression';
import express from 'express';
import { createEngine } from 'tagloom';
import { smartTags } from 'tagloom/express';
import { withSmartTags } from 'tagloom/fetch';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { launchBrowser, openPage } from '../support/browser.js';
import { folder, startNode, startTagloom } from '../support/command.js';
import { installPacked, ROOT } from '../support/packed.js';
import { serve } from '../support/server.js';

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser.close());

const urlOf = async (program) => (await program.waitFor(/(http:\/\/127\.0\.0\.1:\d+)\n/))[1];

it('runs the Express example from the packed package', async () => {
  const project = await installPacked({ from: join(ROOT, 'examples/express') });
  onTestFinished(project.remove);
  const url = await urlOf(startNode(['server.js'], { cwd: project.dir, env: { PORT: '0' } }));
  const { page, errors } = await openPage(browser);
  await page.goto(url);
  await page.click('text=The beans are up');
  expect(await page.innerText('ul')).toBe('Bean');
  await page.goto(`${url}/search?q=<year/>`);
  expect(await page.innerText('body')).toMatch(/“<year\/>”.*None grow here/s);
  expect(errors).toEqual([]);
  expect((await page.goto(`${url}/nothing`)).status()).toBe(404);
  expect(await page.$eval('body', (body) => getComputedStyle(body).maxWidth)).toBe('640px');
});

describe('an answer that comes while the browser is still uploading', () => {
  const FORM = `<form method="post" enctype="multipart/form-data"><input type="file" name="file">
<button formaction="/_tagloom/refuse/unread">unread</button><button formaction="/_tagloom/refuse/cancelled">cancelled</button>
<button formaction="/cms">cms</button></form>`;
  const HTML = { 'content-type': 'text/html' };

  // It is also written into a config file, so it uses nothing from around it.
  async function action(request, { path }) {
    if (path === '/cancelled') {
      const reader = request.body.getReader();
      await reader.read();
      await reader.cancel();
    }
    return new Response('<h1>Too large</h1>', { status: 413, headers: { 'content-type': 'text/html' } });
  }
  const engine = createEngine({ plugins: { refuse: { action } } });
  const cms = (req, res) =>
    req.method === 'POST' ? res.writeHead(413, HTML).end('<h1>Too large</h1>') : res.writeHead(200, HTML).end(FORM);

  const HOSTS = {
    Express: async () => (await serve(express().use(compression(), smartTags(engine), cms))).url,
    async Hono() {
      const handler = withSmartTags(engine, () => new Response(FORM, { headers: HTML }));
      return (await serve(getRequestListener(handler, { overrideGlobalObjects: false }))).url;
    },
    async serve() {
      const cwd = folder({ 'tagloom.config.mjs': `export default { plugins: { refuse: { action: ${action} } } };` });
      return urlOf(startTagloom(['serve', '--upstream', (await serve(cms)).url, '--port', '0'], { cwd }));
    },
  };

  it.each([
    ...Object.keys(HOSTS).flatMap((host) => ['unread', 'cancelled'].map((how) => [host, how])),
    ['serve', 'cms'],
  ])('is shown under %s: %s', async (host, how) => {
    const { page } = await openPage(browser);
    await page.goto(await HOSTS[host]());
    await page.setInputFiles('input', join(folder({ big: Buffer.alloc(40_000_000) }), 'big'));
    await page.click(`text=${how}`);
    expect(await page.innerText('h1')).toBe('Too large');
  });
});
