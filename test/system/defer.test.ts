import { setTimeout as sleep } from 'node:timers/promises';
import { definePlugin, html } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { answering, startHost } from '../host-adapters/shared/hosts.js';
import { launchBrowser, openPage } from '../support/browser.js';
import { ask, gate } from '../support/http-client.js';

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
  nothing: slow('Loading', () => ''),
  broken: slow('Loading', () => JSON.parse('{')),
  stencil: slow('Loading', () => html`<template><i>kept</i></template>`),
  box: definePlugin({ render: ({ body }) => html`<section>${body.render()}</section>` }),
};

const PAGE = `<!doctype html><html lang="en"><head><title>Slow tags</title></head><body>
<list text="</template> late" ms="120"/><main><p>A <word/> in a paragraph, <word/><nothing/> twice.</p>
<table><tbody><rows/></tbody></table><if test="true"><div><list text="in a branch"/></div></if>
<box><list text="in a layout"/></box><div><broken/><stencil/></div><p>The last paragraph</p></main></body></html>`;

const HEADERS = { 'content-type': 'text/html; charset=utf-8', 'content-security-policy': "script-src 'nonce-n0nce'" };

async function start(options, page = PAGE, more = {}) {
  const engine = { plugins: { ...plugins, ...more }, onDiagnostic() {}, timeout: 60_000 };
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

it('an older browser without scripts keeps the placeholders', async () => {
  const { page } = await openPage(browsers.older, { javaScriptEnabled: false });
  await page.goto(await start({ defer: 0 }));
  expect(await page.innerText('main p')).toBe('A Loading in a paragraph, LoadingLoading twice.');
});
