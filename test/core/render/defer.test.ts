import { setTimeout as later } from 'node:timers/promises';
import { html, once, raw } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { describe, expect, it, vi } from 'vitest';
import { failed, gate, inChunks, setUp } from '../../support/engine.js';

const eventually = (check) => vi.waitFor(check, 20_000);

/** Streams a page whose `<slow>` calls wait for the test. */
function open(page, { plugins, placeholder = () => 'wait', size = 10_000, engine: engineOptions, ...options } = {}) {
  const { plugin, calls } = gate();
  const { engine, codes } = setUp({
    syntaxes: ['angle', 'bracket'],
    ...engineOptions,
    plugins: { ...templateTags, slow: { ...plugin, inAttributes: true, placeholder }, ...plugins },
  });
  let seen = '';
  const stream = ReadableStream.from(inChunks(Buffer.from(page), size)).pipeThrough(
    engine.stream({ defer: 0, ...options }),
  );
  const done = stream.pipeThrough(new TextDecoderStream()).pipeTo(
    new WritableStream({
      write: (text) => {
        seen += text;
      },
    }),
  );
  const short = () =>
    seen
      .replace(/<\?start name="[^"]*z"><\?end><template for="[^"]*z"><\/template>/g, '')
      .replace(/<\?start name="tl-\w+-(\d+)">(.*?)<\?end>/g, '($1 $2)')
      .replace(/<template for="tl-\w+-(\d+)">/g, '{$1 ')
      .replace(/<script( nonce="n")?>\(\(\) =>.*?<\/script>/, 'SCRIPT$1');
  return { engine, calls, codes, done, short, until: (text) => eventually(() => expect(short()).toContain(text)) };
}

it.each([10_000, 1])('lets the page go on, and patches in the order of finishing (chunks of %i)', async (size) => {
  const { calls, done, short, until } = open('<body><slow><slow><div><p>Last</body></html>', { size, nonce: 'n' });
  await until('SCRIPT');
  expect(short()).toBe('<body>(1 wait)(2 wait)<div><p>Last</p></div>SCRIPT nonce="n"');
  calls[1].resolve('<B>');
  await until('{2 &lt;B&gt;</template>');
  calls[0].reject(new Error('no'));
  await done;
  expect(short().split('"n"')[1]).toBe(`{2 &lt;B&gt;</template>{1 ${failed('slow')}</template></body></html>`);
});

it('writes the output in place if a call is done in time, and in render()', async () => {
  const page = '<body><slow></body>';
  const { engine, calls, done, short } = open(page, { defer: 60_000 });
  const whole = engine.render(page, { defer: 0 });
  await eventually(() => expect(calls).toHaveLength(2));
  await later(20);
  for (const { resolve } of calls) resolve('A');
  await done;
  expect([short(), await whole]).toEqual(['<body>A</body>', '<body>A</body>']);
});

const layout = ({ body }) => html`<html><body><main>${body}</main></body></html>`;

describe('is deferred', () => {
  const plugins = {
    layout,
    async wrap(tag) {
      await later(1);
      return html`<i>${tag.body}</i>`;
    },
  };
  it.each([
    ['<body><if test="true">a<wrap><slow></wrap></if>b', '<body>a<i>(1 wait)</i>bSCRIPT{1 A</template>'],
    ['<layout><slow></layout>', '<html><body><main>(1 wait)</main>SCRIPT{1 A</template></body></html>'],
    ['<body><each of="rows">{{ item }}<slow></each></body>', '<body>1(1 wait)SCRIPT{1 A</template></body>'],
    [
      '<html><body><div><slow><html><body>pasted</body></html></div>a</body></html>',
      '<html><body><div>(1 wait)<html><body>pasted</body></html></div>aSCRIPT{1 A</template></body></html>',
    ],
    ['<body><slow><!-- open', '<body>(1 wait)<!-- open-->SCRIPT{1 A</template>'],
  ])('in %s', async (page, expected) => {
    for (const engine of [{}, { around: async (_, next) => await next() }]) {
      const { calls, done, short, until } = open(page, { plugins, engine, data: { rows: [1] } });
      await until('SCRIPT');
      calls[0].resolve('A');
      await done;
      expect(short()).toBe(expected);
    }
  });
});

describe('is not deferred', () => {
  const plugins = {
    flat: async ({ body }) => raw(String(await body.render())),
    drawing: ({ body }) => html`<svg>${body}</svg><textarea>${body}</textarea>`,
    titled: ({ body }) => html`<a title="${body}"></a>`,
  };
  it.each([
    '<slow>',
    '<html><head><slow></head><body></body>',
    '<body></body><slow>',
    '<body><svg><slow></svg><select><slow></select><template><slow></template><noscript><slow></noscript>',
    '<body><table><slow></table><a title="[slow]"></a>',
    '<body><try><slow><rescue>no</try><try><boom/><rescue><slow></try>',
    '<body><flat><slow></flat><drawing><slow></drawing><titled><slow></titled>',
    '<body><subscribe to="a"/><publish to="a"><slow></publish><slow>',
  ])('in %s', async (page) => {
    const { engine, calls, done, short } = open(page, { plugins });
    const whole = engine.render(page);
    await later(30);
    for (const { resolve } of calls) resolve('A');
    await done;
    expect(short()).toBe(await whole);
  });
});

it('never sends what a parent drops', async () => {
  const drop = { body: 'required', render: ({ body }) => html`${body}` && 'dropped' };
  const { calls, done, short } = open('<body><drop><slow></drop></body>', { plugins: { drop } });
  await done;
  expect(short()).toBe('<body>dropped</body>');
  expect(calls[0].signal.aborted).toBe(true);
});

it.each([
  ['a</template><b>b', 'a<b>b</b>'],
  ['<template><i></template></TEMPLATE ><template>', '<template><i></template><template></template>'],
  ['<svg><template></svg></template>', '<svg><template></svg>'],
  ['<!-- a', '<!-- a-->'],
  ['<script>"</template>', '<script>"</template></script>'],
  ['<a title="', '<a title=""\'></a>'],
  ['<?end><plaintext>', '&lt;?end>&lt;plaintext>'],
])('keeps %s inside its patch and its placeholder', async (markup, confined) => {
  const { calls, done, short, until } = open('<body><slow></body>', { placeholder: () => raw(markup) });
  await until('SCRIPT');
  calls[0].resolve(raw(markup));
  await done;
  expect(short()).toBe(`<body>(1 ${confined})SCRIPT{1 ${confined}</template></body>`);
});

describe('keeps the two markers siblings', () => {
  it.each([
    ['<p>a', '<div>wait</div>', '</p>'],
    ['<p><span>a', '<div>wait</div>', '</span></p>'],
    ['<ul><li>a', '<li>wait</li>', '</li>'],
    ['<ul><li>a', '<ul><li>wait</li></ul>', ''],
    ['<table><tr><td>a', '<td>wait</td>', '</td>'],
    ['<b><a name="a"><a href="/">a</a><i></b></i><b>', 'wait', ''],
  ])('after %s, by leading %s with "%s"', async (before, placeholder, lead) => {
    const { until, calls } = open(`<body>${before}<slow>`, { placeholder: () => raw(placeholder) });
    await until(`<body>${before}${lead}(1 ${placeholder})`);
    calls[0].resolve('');
  });

  it.each([
    ['<p><b>a</p>', 'wait'],
    ['<p><b>a', '<hr>wait'],
    ['<a href="/">', '<a href="/">wait</a>'],
    ['<div>', '</div>wait'],
    ['<div>', '</div><div>wait'],
  ])('after %s, by not deferring %s', async (before, placeholder) => {
    const { done, calls, short } = open(`<body>${before}<slow> b`, { placeholder: () => raw(placeholder) });
    await later(30);
    calls[0].resolve('A');
    await done;
    expect(short()).toBe(`<body>${before}A b`);
  });
});

it('keeps deadlines, once and publishing', async () => {
  const style = once('style', html`<style></style>`);
  const hung = { ...gate().plugin, placeholder: () => 'wait', timeout: 500 };
  const plugins = { hung, styled: () => style, boxed: { placeholder: () => style, render: ({ body }) => body } };
  const page = '<body><boxed><styled/><slow><publish to="a">P</publish></boxed><hung><styled/><subscribe to="a"/>';
  const { calls, done, short, until, codes } = open(page, { plugins, engine: { timeout: 60_000 } });
  await until('(2 wait)<style></style>');
  await eventually(() => expect(codes()).toContain('timeout'));
  calls[0].resolve('A');
  await done;
  expect(short()).toBe(
    `<body>(1 <style></style>)(2 wait)<style></style>PSCRIPT{2 ${failed('hung')}</template>{1 A</template>`,
  );
  expect(codes()).toEqual(['timeout']);
});

it('aborts deferred calls when the visitor leaves', async () => {
  const controller = new AbortController();
  const { calls, done, until } = open('<body><slow></body>', { signal: controller.signal });
  await until('SCRIPT');
  controller.abort(new Error('left'));
  await expect(done).rejects.toThrow('left');
  expect(calls[0].signal.aborted).toBe(true);
});

it('waits for a call whose placeholder fails', async () => {
  const { calls, done, short, codes } = open('<body><slow></body>', { placeholder: () => ({}) });
  await eventually(() => expect(codes()).toEqual(['plugin-warning']));
  calls[0].resolve('A');
  await done;
  expect(short()).toBe('<body>A</body>');
});

it('takes a placeholder from a class, and a method from its plugin', async () => {
  class Quote {
    static body = 'none';
    word = 'soon';
    render = () => later(200).then(() => 'Q');
    placeholder() {
      return this.word;
    }
  }
  const shop = {
    body: 'none',
    placeholder: ({ method }) => method,
    methods: { price: () => later(200).then(() => 'P') },
  };
  const { until, done } = open('<body><quote><shop:price>', { plugins: { quote: Quote, shop } });
  await until('(1 soon)(2 price)');
  await done;
});

it('refuses a defer that is no number', () => {
  expect(() => setUp().engine.stream({ defer: true })).toThrow('defer must be a number');
});
