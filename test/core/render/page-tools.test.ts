import { setTimeout as pause } from 'node:timers/promises';
import { createEngine, fromTemplate, html, once, raw } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { expectEveryWay, failed, inChunks, settle, setUp, throughStream } from '../../support/engine.js';
import { flat, slow } from '../../support/slow-plugins.js';

class Numbered {
  static body = 'none';
  count = 0;
  render(tag) {
    return tag.inOrder(() => ++this.count);
  }
}

const plugins = {
  ...templateTags,
  n: Numbered,
  slow,
  flat,
  rest: { body: 'none', render: (tag) => tag.withRest((rest) => raw(`(${rest})`)) },
  broken: { body: 'none', render: (tag) => tag.withRest(() => Promise.resolve('')) },
  whose: { body: 'none', render: ({ parent }) => (parent ? `${parent.name}#${parent.attrs.id}` : 'none') },
  titled: fromTemplate('<i title="{{ content }}">{{ content }}</i>'),
  md: { body: 'raw', render: ({ body }) => `«${body.source}»` },
};
const options = { plugins, syntaxes: ['angle', 'bracket', 'comment'] };

cases('inOrder follows the finished page', options, [
  ['<slow><n><slow><n></slow></slow><n>', '123'],
  ['<titled>a<n></titled><n>', '<i title="a">a1</i>2'],
  ['<flat><n></flat><n><flat><flat><n></flat></flat>', '123'],
  ['<try><n><boom/><rescue><n></try><subscribe to="a"/><n><publish to="a">p<n></publish>', '1p23'],
]);

cases('withRest', options, [
  [
    '<article>a<rest>é<article>b</article><slow>c<n></slow></article>d',
    '<article>a(é<article>b</article>c1)</article>d',
  ],
  ['<body><rest>a<rest>b<script>"</body>"</script></body>', '<body>(a(b<script>"</body>"</script>))</body>'],
  ['<main><flat><rest></flat>a<emit markup="b</main>c"/><rest>d', '<main>(ab)</main>c(d)'],
  ['<broken>a<b>', `${failed('broken')}a<b>`],
]);

cases('withRest under within', { ...options, within: '.post' }, [
  [
    '<div class=post><p><rest></p><div>a</div></div>b<p class=post><rest><p>c',
    '<div class=post><p>(</p><div>a</div>)</div>b<p class=post>()<p>c',
  ],
]);

it('withRest holds only from its tag to the end of its article', async () => {
  const { readable, writable } = setUp(options).engine.stream({ charset: 'utf-8' });
  let seen = '';
  const done = readable.pipeTo(
    new WritableStream({
      write: (chunk) => {
        seen += Buffer.from(chunk);
      },
    }),
  );
  const writer = writable.getWriter();
  for (const [chunk, expected] of [
    ['<article>a<rest>b', '<article>a'],
    ['</article>c', '<article>a(b)</article>c'],
  ]) {
    await writer.write(Buffer.from(chunk));
    await settle();
    expect(seen).toBe(expected);
  }
  await writer.close();
  await done;
});

it.each([
  ['utf-8', 'caf\xe9 \xc3\xa9'],
  ['shift_jis', '\x95\x5c\x8e\xa6'],
])('withRest keeps the bytes of a page read as %s', async (charset, text) => {
  const output = await throughStream(setUp(options).engine, inChunks(Buffer.from(`<rest>${text}`, 'latin1'), 1), {
    charset,
  });
  expect(output.toString('latin1')).toBe(`(${text})`);
});

it('withRest lets go at the limit, and says so', async () => {
  const { engine, codes } = setUp({ ...options, limits: { valueBytes: 5 } });
  expect(await engine.render('<rest>abcdefg<n>h')).toBe('()abcdefg1h');
  expect(codes()).toEqual(['limit']);
  await expectEveryWay(engine, '<rest>ab<a title="cdefg">', '()ab<a title="cdefg">');
  // Two that wait for one stretch share the limit.
  await expectEveryWay(engine, '<rest><rest>abc', '()(abc)');
});

const meta = {
  body: 'none',
  head: true,
  render: (tag) => [tag.inHead(once('m', html`<meta name="${tag.attrs.n}">`)), 'M'],
};
cases('inHead', { plugins: { ...plugins, 'my-meta': meta } }, [
  [
    '<head><title>é</title></head><body><slow><my-meta n="a"></slow><my-meta n="b">',
    '<head><title>é</title><meta name="a"></head><body>MM',
  ],
  ['<html><noscript><img></noscript><p><my-meta n="a">', '<html><noscript><img></noscript><meta name="a"><p>M'],
  ['<head><my-meta n="a"></head>', '<head><meta name="a">M</head>'],
  ['<p><my-meta n="a">', '<p><meta name="a">M'],
]);

it('inHead needs its field', async () => {
  const { engine, diagnostics } = setUp({ plugins: { m: { ...meta, head: false } } });
  await engine.render('<m n="a">');
  expect(diagnostics[0].message).toContain('head: true');
});

cases('parent', options, [
  ['<whose> <bold id=1><if test="true"><whose></if> <slow id=2><whose></slow></bold>', 'none <b>bold#1 slow#2</b>'],
]);

cases('a raw body', options, [
  ['<md>`<script>` a<b <solo> <!--</MD ><solo>', '«`&lt;script&gt;` a&lt;b &lt;solo&gt; &lt;!--»⟨solo⟩'],
  ['[md]<code>[md][/mdx][/md][solo]<!-- md -->--><!-- /md -->', '«&lt;code&gt;[md][/mdx]»⟨solo⟩«--&gt;»'],
  ['<md>a<solo>[md/]', `${failed('md')}a⟨solo⟩${failed('md')}`],
  ['<let name="a" be="1"><md>{{ x<b }}</md>{{ a }}</let>', '«{{ x&lt;b }}»1'],
  [`[md]${'é'.repeat(3000)}[/md]`, `«${'é'.repeat(3000)}»`],
  ['[md]cut [members]SECRET[/members][md]b[/md]', `${failed('md')}cut «b»`],
  ['[md][members]a sample[/members][/md]', '«[members]a sample[/members]»'],
]);

cases('a raw body ends with its region, or at the limit', { ...options, within: '.post', limits: { bodyBytes: 60 } }, [
  ['<div class=post>[md]a</div><p>[solo][/md]', `<div class=post>${failed('md')}a</div><p>[solo][/md]`],
  ['<div class=post>[md]<div></div>[/md]</div>', '<div class=post>«&lt;div&gt;&lt;/div&gt;»</div>'],
  [`<div class=post>[md]${'a'.repeat(70)}[/md]`, `<div class=post>${failed('md')}${'a'.repeat(70)}[/md]`],
]);

describe('around', () => {
  class Basket {
    static methods = ['total'];
    total() {
      return 3;
    }
  }

  it('wraps every shape of plugin, and the tags nested in each', async () => {
    const log = [];
    async function around(tag, next) {
      log.push(`>${tag.method ?? tag.name}`);
      return next().finally(() => log.push(`<${tag.method ?? tag.name}`));
    }
    const { engine } = setUp({
      around,
      plugins: { ...plugins, basket: Basket, card: fromTemplate('({{ content }})') },
    });
    expect(await engine.render('<card><slow><basket:total/></slow></card>')).toBe('(3)');
    expect(log).toEqual(['>card', '>slow', '>total', '<total', '<slow', '<card']);
  });

  it('can refuse a call, and sees a deadline', async () => {
    const seen = [];
    const around = (tag, next) =>
      tag.attrs.deny ? 'denied' : next().catch((error) => seen.push(error.code) && Promise.reject(error));
    const { engine, codes } = setUp({ around, timeout: 5, plugins: { hang: () => new Promise(() => {}) } });
    expect(await engine.render('<echo deny="1">a</echo><hang/>')).toBe(`denied${failed('hang')}`);
    expect([seen, codes()]).toEqual([['timeout'], ['timeout']]);
  });
});

describe('assets', () => {
  const assets = { 'a.css': 'b{}', 'a.js': 'go()', 'fonts/a.woff2': Uint8Array.of(1, 2) };
  const engineWith = (files) =>
    createEngine({
      plugins: { tabs: { assets: files, body: 'none', render: () => 'T', methods: { tab: () => 't' } } },
    });
  const linksOf = async (files) =>
    [...(await engineWith(files).render('<tabs>')).matchAll(/"(\/.*?)"/g)].map(([, path]) => path);
  const get = (path, init) => engineWith(assets).handle(new Request(`http://site.test${path}`, init));

  it('are linked once, with the nonce, on pages that use the tag', async () => {
    const [css, js] = await linksOf(assets);
    expect(await engineWith(assets).render('a<tabs:tab><tabs>', { nonce: 'n' })).toBe(
      `a<link rel="stylesheet" href="${css}" nonce="n"><script type="module" src="${js}" nonce="n"></script>tT`,
    );
    expect(await engineWith(assets).render('a')).toBe('a');
  });

  it('are linked ahead of a placeholder, and never inside an attribute', async () => {
    const late = { assets, body: 'none', placeholder: () => 'wait', render: () => pause(100, 'T') };
    const word = { assets: { 'w.css': '' }, body: 'none', inAttributes: true, render: () => 'W' };
    const { engine } = setUp({ plugins: { late, word }, syntaxes: ['bracket'] });
    const output = String(await throughStream(engine, [Buffer.from('<body>[late]</body>')], { defer: 0 }));
    expect(output.match(/a\.css|wait|<template/g).slice(0, 3)).toEqual(['a.css', 'wait', '<template']);
    expect(output.match(/a\.css/g)).toHaveLength(1);
    expect(await engine.render('<p title="[word]">[word]')).toMatch(/^<p title="W"><link [^>]*>W$/);
  });

  it('are served for good, under a name that changes with any of them', async () => {
    const [css] = await linksOf(assets);
    const font = await get(new URL('fonts/a.woff2', `http://site.test${css}`).pathname);
    expect(Object.fromEntries(font.headers)).toMatchObject({
      'content-type': 'font/woff2',
      'cache-control': 'public, max-age=31536000, immutable',
    });
    expect(new Uint8Array(await font.arrayBuffer())).toEqual(assets['fonts/a.woff2']);
    const [older] = await linksOf({ ...assets, 'fonts/a.woff2': Uint8Array.of(1, 3) });
    expect(older).not.toBe(css);
    expect((await get(older)).headers.get('cache-control')).toBe('no-store');
    expect([(await get(`${css}x`)).status, (await get(css, { method: 'POST' })).status]).toEqual([404, 405]);
  });

  it.each([[{ '../a.css': '' }], [{ 'a.css': 5 }], [['a.css']]])('refuses %j', (files) => {
    expect(() => engineWith(files)).toThrow(/^Plugin "tabs": .*asset/);
  });

  it("leaves a class's own statics alone", async () => {
    class Shop {
      static assets = ['cash'];
      static head = 'Ada';
      static placeholder = 'Search';
      render = () => Shop.head;
    }
    expect(await createEngine({ plugins: { shop: Shop } }).render('<shop/>')).toBe('Ada');
  });
});

it.each([
  [
    '<each of="a" as="post">{{ psot.title | upper }}</each>',
    ['"psot" has no value. In a page, slots see only what enclosing tags name. Did you mean "post"?'],
  ],
  [
    '<let name="a" be="1"><each of="a">{{ a }}{{ loop.index }}<solo b="{{ c }}"><empty>{{ item }}</each></let>',
    [expect.stringContaining('"c"'), expect.stringContaining('"item"')],
  ],
  ['<each of="a">{{? b }}{{ b | default: 1 }}{{ b or 1 }}{{ "b" }}<echo>{{ b }}</echo></each>', []],
])('check finds the unbound names in %s', (page, messages) => {
  expect(
    setUp(options)
      .engine.check(page)
      .map(({ message }) => message),
  ).toEqual(messages);
});
