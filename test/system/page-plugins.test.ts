import { join } from 'node:path';
import express from 'express';
import { createEngine } from 'tagloom';
import { smartTags } from 'tagloom/express';
import { footnote, toc } from 'tagloom/plugins';
import { buildSite } from 'tagloom/static';
import { afterAll, beforeAll, expect, it } from 'vitest';
import tabs from '../../examples/tabs/tabs.js';
import { launchBrowser, openPage } from '../support/browser.js';
import { folder } from '../support/command.js';
import { serve } from '../support/server.js';
import { ARTICLE, expectArticleToWork, screenshot, shownPanels } from './article.js';

const engine = createEngine({ plugins: { tabs, toc, footnote }, syntaxes: ['bracket'] });
const PAGE = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Beans</title><article>${ARTICLE}</article>`;

let browser;
beforeAll(async () => {
  browser = await launchBrowser();
});
afterAll(() => browser?.close());

const withPolicy = (sources) => (_req, res, next) => {
  res.locals.nonce = crypto.randomUUID();
  const allowed = sources(res.locals.nonce);
  res.set(
    'content-security-policy',
    `default-src 'none'; script-src ${allowed}; style-src ${allowed}; require-trusted-types-for 'script'`,
  );
  next();
};

function startExpress() {
  return serve(
    express()
      .use(withPolicy((nonce) => `'nonce-${nonce}'`))
      .use(smartTags(engine, { nonce: (_req, res) => res.locals.nonce }))
      .get('/', (_req, res) => res.send(PAGE)),
  );
}

it('work through Express, under a policy that allows only its nonce', async () => {
  const { url } = await startExpress();
  const { page, errors } = await openPage(browser);
  await page.goto(url);
  await expectArticleToWork(page, 'express');
  await page.goto('about:blank');
  await page.goto(`${url}/#h-two-seasons`);
  expect([await shownPanels(page), errors]).toEqual([['Broad', 'Spring'], []]);
});

it("work in a static build under a base path, with a policy of 'self'", async () => {
  const root = folder({ 'in/beans/index.html': PAGE });
  const output = join(root, 'out');
  const { url } = await serve(
    express().use(
      '/garden',
      withPolicy(() => "'self'"),
      express.static(output),
    ),
  );
  await buildSite(engine, { input: join(root, 'in'), output, origin: `${url}/garden` });
  const { page, errors } = await openPage(browser);
  await page.goto(`${url}/garden/beans/`);
  await expectArticleToWork(page, 'static');
  expect(errors).toEqual([]);
});

it.each([
  ['without JavaScript', { javaScriptEnabled: false }, 'screen'],
  ['in print', {}, 'print'],
])('show every panel under its title %s', async (name, context, media) => {
  const { page } = await openPage(browser, context);
  await page.emulateMedia({ media });
  await page.goto((await startExpress()).url);
  const titles = ['Runner', 'Broad', 'Autumn', 'Spring', 'French'];
  expect(await shownPanels(page)).toEqual(titles);
  expect(await page.locator('.tabs-title:visible').allTextContents()).toEqual(titles);
  await screenshot(page, name);
});
