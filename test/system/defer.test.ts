import { setTimeout as sleep } from 'node:timers/promises';
import { definePlugin, html } from 'tagloom';
import { rssreader, templateTags } from 'tagloom/plugins';
import { Http } from 'tagloom/services';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { answering, startHost } from '../host-adapters/shared/hosts.js';
import { launchBrowser, openPage } from '../support/browser.js';
import { ask, gate } from '../support/http-client.js';
import { serve } from '../support/server.js';

const slow = (placeholder, output) =>
  definePlugin({
    placeholder: () => placeholder,
    render: (tag) => sleep(Number(tag.attrs.ms ?? 60)).then(() => output(tag)),
  });

const plugins = {
  ...templateTags,
  list: slow(html`<p role="status">Loading</p>`, ({ attrs }) => html`<ul><li>${attrs.text}</li></ul>`),
  word: slow('Loading', () => html`<b>é & co</b> text`),
  rows: slow(html`<tr><td>Loading</td></tr>`, () => html`<tr><td>1</td></tr><tr><td>2</td></tr>`),
  item: slow(html`<li>Loading</li>`, () => html`<li>1</li><li>2</li>`),
  nothing: slow('Loading', () => ''),
  broken: slow('Loading', () => JSON.parse('{')),
  stencil: slow('Loading', () => html`<template><i>kept</i></template>`),
  box: definePlugin({ render: ({ body }) => html`<section>${body}</section>` }),
};

const PAGE = `<!doctype html><html lang="en"><head><title>Slow tags</title></head><body>
<list text="</template> late" ms="120"/><main><p>A <word/> in a paragraph, <word/><nothing/> twice.</p>
<table><tbody><rows/></tbody></table><if test="true"><div><list text="in a branch"/></div></if>
<box><list text="in a layout"/></box><div><broken/><stencil/></div><p>The last paragraph</p></main></body></html>`;

const HEADERS = { 'content-type': 'text/html; charset=utf-8', 'content-security-policy': "script-src 'nonce-n0nce'" };

async function start(options, page = PAGE, more = {}, providers = []) {
  const engine = { plugins: { ...plugins, ...more }, providers, onDiagnostic() {}, timeout: 60_000 };
  const cms = answering(page, HEADERS);
  return (await startHost('Express with compression', cms, { nonce: () => 'n0nce', ...options }, engine)).url;
}

async function domAt(browser, url, javaScriptEnabled) {
  const { page, errors } = await openPage(browser, { javaScriptEnabled });
  await page.goto(url);
  expect(errors).toEqual([]);
  return (await page.content()).replace(/<script\b.*?<\/script>/gs, '');
}

const browsers = {};
beforeAll(async () => {
  browsers.current = await launchBrowser();
  browsers.older = await launchBrowser(['--disable-blink-features=DocumentPatching,HTMLProcessingInstruction']);
});
afterAll(() => Promise.all(Object.values(browsers).map((browser) => browser.close())));

describe.each([
  ['with JavaScript off', 'current', false],
  ['with JavaScript on', 'current', true],
  ['without the native feature, under a nonce-only CSP', 'older', true],
])('in Chromium %s', (_how, browser, javaScriptEnabled) => {
  it('a deferred page ends with the DOM of the undeferred one', async () => {
    const [deferred, plain] = [await start({ defer: 0 }), await start({})];
    expect((await ask(deferred)).text.match(/Loading/g)).toHaveLength(9);
    const expected = await domAt(browsers[browser], plain, javaScriptEnabled);
    expect(await domAt(browsers[browser], deferred, javaScriptEnabled)).toBe(expected);
  });

  it.each([
    '<p><b>An editor left this open</p><word/> and this must stay',
    '<ul><li>No end tag<item/><li>Last</ul>',
    '<div><word/><html><body><p>A pasted document</p></body></html><p>Still inside</p></div>',
  ])('so does one with careless markup: %s', async (markup) => {
    const source = `<!doctype html><html><body>${markup}</body></html>`;
    const [deferred, plain] = [await start({ defer: 0 }, source), await start({}, source)];
    const expected = await domAt(browsers[browser], plain, javaScriptEnabled);
    expect(await domAt(browsers[browser], deferred, javaScriptEnabled)).toBe(expected);
  });

  it('one tag is filled in while another is pending', async () => {
    const last = gate();
    const source = '<!doctype html><body><div><last/></div><p><word/></p></body>';
    const url = await start({ defer: 0 }, source, { last: slow('Loading', () => last.opened) });
    const { page } = await openPage(browsers[browser], { javaScriptEnabled });
    await page.goto(url, { waitUntil: 'commit' });
    await page.waitForSelector('p b');
    expect(await page.textContent('div')).toBe('Loading');
    last.open('Done');
    await page.waitForLoadState();
    expect(await page.textContent('div')).toBe('Done');
  });
});

it.each([
  ['current', false],
  ['older', true],
])("rssreader's placeholders give way to its feeds in the %s browser", async (browser, javaScriptEnabled) => {
  const arrival = gate();
  const feeds = await serve(async (_req, res) => res.end(await arrival.opened));
  const url = `url="${feeds.url}"`;
  const source = `<!doctype html><body><main><p><rssreader ${url}></p><p>See <rssreader ${url} style="<b>%title%</b>"> now</p>
    <p>Or <rssreader ${url}> here</p><div><rssreader:each ${url}><h2>{{ item.title }}</h2></rssreader:each></div>
    <p>Last</p><table><tbody><rssreader:each ${url}><tr><td>{{ item.title }}</td></tr></rssreader:each></tbody></table></main></body>`;
  const providers = [{ token: Http, useValue: new Http({ allowHosts: [feeds.host] }) }];
  const { page } = await openPage(browsers[browser], { javaScriptEnabled });
  await page.goto(await start({ defer: 0 }, source, { rssreader }, providers), { waitUntil: 'commit' });
  await page.waitForSelector('text=Last');
  expect(await page.locator('[aria-busy=true]').allTextContents()).toEqual(Array(4).fill('Loading…'));
  arrival.open('<rss version="2.0"><channel><item><title>Bees</title></item></channel></rss>');
  await page.waitForLoadState();
  const patched = await page.innerHTML('main');
  expect(patched.match(/Bees/g)).toHaveLength(5);
  await page.goto(await start({}, source, { rssreader }, providers));
  expect(patched).toBe(await page.innerHTML('main'));
});

it('an older browser without scripts keeps the placeholders', async () => {
  const { page } = await openPage(browsers.older, { javaScriptEnabled: false });
  await page.goto(await start({ defer: 0 }));
  expect(await page.innerText('main p')).toBe('A Loading in a paragraph, LoadingLoading twice.');
});
