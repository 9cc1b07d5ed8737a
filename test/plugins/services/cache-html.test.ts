import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { createEngine, html, json, once, raw } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { describe, expect, it } from 'vitest';
import { down, freezeDate, NOW, policy, watched } from './cache-support.js';

freezeDate();

/** The value as a second server gets it. */
async function throughStore(value, store = new Map()) {
  await watched({ store }).cache.get('k', policy, () => value);
  return watched({ store }).cache.get('k', policy, down);
}

const shown = (value) => String(html`${value}`);

describe('Html in a shared store', () => {
  it('comes back as Html, alone or inside a value, and text as text', async () => {
    const bold = html`<b>${'<i>'}</b>`;
    expect(shown(await throughStore(bold))).toBe('<b>&lt;i&gt;</b>');
    const { list, text, made } = await throughStore({
      list: [{ bold }, html``],
      text: '<b>',
      made: { toJSON: () => bold },
    });
    expect([list[0].bold, list[1], text, made].map(shown)).toEqual([
      '<b>&lt;i&gt;</b>',
      '',
      '&lt;b&gt;',
      '<b>&lt;i&gt;</b>',
    ]);
  });

  it('is trusted in a script no more and no less than before', async () => {
    const [data, code, markup] = await throughStore([json({ a: 1 }), raw('go()'), html`go()`]);
    expect(String(html`<script>${data};${code}</script>`)).toBe('<script>{"a":1};go()</script>');
    expect(() => html`<script>${markup}</script>`).toThrow("can't be escaped");
  });

  it('is never made from data, even from a copy of what the store holds for Html', async () => {
    const store = new Map();
    await throughStore(html`<img>`, store);
    const [text] = store.values();
    const copies = [text, JSON.parse(text), JSON.parse(text).value];
    expect(await throughStore(copies)).toEqual(copies);
    expect((await throughStore([copies, html`<br>`]))[0]).toEqual(copies);
  });

  it('leaves any JSON beside it as it was', () =>
    fc.assert(
      fc.asyncProperty(fc.jsonValue(), async (data) => {
        const [back, markup] = await throughStore([data, html`<br>`]);
        expect([JSON.stringify(back), shown(markup)]).toEqual([JSON.stringify(data), '<br>']);
      }),
      { seed: 1, numRuns: 60 },
    ));

  const entry = (parts) =>
    `{"format":2,"at":${NOW},"labels":{},"html":"h","value":[{"h":{"trust":"escaped","parts":${parts}}},"<"]}`;
  it.each([
    [entry('["<p>",{"kind":"once","key":"a","parts":["<hr>"]}]'), '<p><hr>&lt;'],
    [entry('[{"kind":"page"}]'), 'loaded'],
    [entry('"<p>"'), 'loaded'],
    [`{"format":1,"at":${NOW},"html":"h","value":"<p>"}`, '&lt;p&gt;'],
  ])('opens %s as %s', async (text, expected) => {
    const store = new Map([[`tagloom:${createHash('sha256').update(':k').digest('hex')}`, text]]);
    expect(shown(await watched({ store }).cache.get('k', policy, () => 'loaded'))).toBe(expected);
  });
});

describe.each([
  [
    'memory',
    (cache = watched().cache) =>
      () =>
        cache,
  ],
  [
    'a store',
    (store = new Map()) =>
      () =>
        watched({ store }).cache,
  ],
])("a tag's output from %s", (_, caches) => {
  function engineWith(load) {
    const nextCache = caches();
    const cached = { render: (tag) => nextCache().get('k', policy, () => load(tag)) };
    const style = () => once('style', html`<style></style>`);
    return createEngine({ plugins: { ...templateTags, cached, styled: style }, onError: 'throw' });
  }

  it('settles once, publish and subscribe in each page', async () => {
    const engine = engineWith((tag) => tag.body.render());
    const first = '<cached><styled/>é<publish to="a">A</publish><subscribe to="b">none</subscribe></cached>';
    expect(await engine.render(first)).toBe('<style></style>énone');
    const second = '<subscribe to="a"/><styled/>|<cached></cached><publish to="b">B</publish>';
    expect(await engine.render(second)).toBe('A<style></style>|éB');
  });

  it('holds a copy of its page', async () => {
    const engine = engineWith((tag) => html`<p>${tag.body}</p>`);
    const page = Buffer.from('<cached>the words of the first page</cached>');
    await engine.render(page);
    page.fill('x');
    expect(await engine.render('<cached></cached>')).toBe('<p>the words of the first page</p>');
  });

  it('waits for the promises in it, and is not kept if one fails', async () => {
    const nextCache = caches();
    const late = new Promise((resolve) => setImmediate(resolve, '<'));
    await nextCache().get('late', policy, () => ({ part: html`<p>${late}</p>` }));
    expect(String((await nextCache().get('late', policy, down)).part)).toBe('<p>&lt;</p>');
    await expect(nextCache().get('broken', policy, () => [html`${down()}`])).rejects.toThrow('down');
  });

  it('is no body', async () => {
    await expect(engineWith((tag) => tag.body).render('<cached>a</cached>')).rejects.toThrow('Cache body.render()');
  });
});
