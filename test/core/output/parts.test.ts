import { setTimeout as sleep } from 'node:timers/promises';
import { html, once, raw } from 'tagloom';
import { query } from 'tagloom/plugins';
import { describe, expect, it, vi } from 'vitest';
import { brief, plugins as pagePlugins } from '../../plugins/page/support.js';
import { expectEveryWay, failed, gate, inChunks, settle, setUp, throughStream } from '../../support/engine.js';

const plugins = {
  ...pagePlugins,
  query,
  fig: async ({ body, inOrder }) => body.render().then((done) => inOrder(() => html`[${done}]`)),
  single: ({ body }) => once('single', html`${body}`),
  around: { body: 'none', render: ({ withRest }) => withRest((rest) => raw(`img${rest}img`)) },
  escaped: async ({ body }) => String(await body.render()),
  titled: ({ body }) => html`<i title="${body}"></i>`,
};
const expand = (page) => page.replaceAll('«', '<footnote>').replaceAll('»', '</footnote>');

async function render(page, options = {}, renderOptions = { url: '/?q=img' }) {
  const { engine, codes } = setUp({ plugins, ...options });
  const output = await engine.render(expand(page), renderOptions);
  const seen = codes();
  await expectEveryWay(engine, expand(page), output, renderOptions);
  return { output: brief(output), codes: seen };
}

it.each([
  ['«1 <<query name="q">»', '[1]{1:1 <<!---->img;}'],
  ['1 <<around>a', '1 <<!---->imgaimg'],
  ['<main><around>1 <</main>', '<main>img1 &lt;img</main>'],
  ['<flat><main><around>1 <</main></flat>', '<main>img1 &lt;img</main>'],
  ['<flat>1 <<toc>img</flat>', '1 &lt;img'],
  ['<bold><flat>1 <</flat><query name="q"></bold>', '<b>1 &lt;img</b>'],
  ['<titled>1 <<query name="q"></titled>', '<i title="1 &lt;img"></i>'],
  ['<subscribe to="a"/>img<publish to="a">1 <</publish>', '1 <<!---->img'],
])('a < of the page makes no element in %s', async (page, expected) => {
  expect((await render(page)).output).toBe(expected);
});

it.each([
  ['<subscribe to="x">none</subscribe>|«a<publish to="x">P</publish>»', 'P|[1]{1:a;}'],
  ['«a<publish to="x">P</publish>»<subscribe to="x">none</subscribe>', '[1]P{1:a;}'],
  ['«a<publish to="x">P</publish>»<toc><subscribe to="x"/><h2>H</h2>', '[1](H#h-h)P<h2 id="h-h">H</h2>{1:a;}'],
  ['<toc>«a<publish to="x"><h2>H</h2></publish>»<subscribe to="x"/>', '[1]<h2>H</h2>{1:a;}'],
  ['<subscribe to="x"/><fig><publish to="x">2</publish></fig><publish to="x">1</publish>', '12[]'],
  ['<subscribe to="y">none</subscribe>«a<publish to="x">P</publish>»', 'none[1]{1:a;}'],
  ['<subscribe to="x"/>«<publish to="x">P</publish>»', 'P'],
  ['<subscribe to="x"/><single><publish to="x">P</publish></single><single><publish to="x">Q</publish></single>', 'P'],
  ['<main>«a<subscribe to="x">none</subscribe>»</main><publish to="x">P</publish>', '<main>[1]{1:aP;}</main>'],
  ['<subscribe to="x">none</subscribe><try>«a<publish to="x">P</publish>»<boom/><rescue></try>', 'none'],
  ['<subscribe to="x"/><publish to="x"><fig><subscribe to="x">loop</subscribe></fig></publish>', '[loop]'],
])('what is published arrives in %s', async (page, expected) => {
  expect((await render(page)).output).toBe(expected);
});

it("doesn't take published text for the end of a region", async () => {
  const page = '<main><around><subscribe to="x"/>a</main><main><publish to="x">P</publish></main>';
  expect((await render(page, { within: 'main' })).output).toBe('<main>imgPaimg</main><main></main>');
});

describe('a marker that stands for nothing', () => {
  it('is dropped and reported if a plugin has escaped it', async () => {
    expect(await render('<escaped>a«b»</escaped>')).toEqual({ output: 'a', codes: ['lost-output'] });
  });

  it('is dropped and reported if a plugin has kept it from another page', async () => {
    let kept;
    const keep = async ({ body }) => {
      kept ??= String(await body.render());
      return raw(kept);
    };
    const { engine, codes } = setUp({ plugins: { ...plugins, keep: { body: 'required', render: keep } } });
    const page = expand('<keep>a«b»</keep>');
    expect([brief(await engine.render(page)), await engine.render(page)]).toEqual(['a[1]{1:b;}', 'a']);
    expect(codes()).toEqual(['lost-output']);
  });

  it("is text like any other in a visitor's words", async () => {
    const url = `/?q=${encodeURIComponent('<!--tagloom:1:0-->')}`;
    expect(await render('<flat>«a»</flat><query name="q">', {}, { url })).toEqual({
      output: '[1]&lt;!--tagloom:1:0--&gt;{1:a;}',
      codes: [],
    });
  });
});

describe('a spent budget', () => {
  it.each([
    ['<p>a«n»', { pageSteps: 20_000 }],
    ['<p>a«n»', { pageOutputBytes: 1000 }],
    ['<p>a«n»', { valueBytes: 300 }],
    ['<article>a«n«m»»</article>', { pageSteps: 120_000 }],
    ['<article>a«n«m»»</article>', { pageOutputBytes: 1500 }],
  ])('leaves each mark in %s its note, under %j', async (row, limits) => {
    const { engine, codes } = setUp({ plugins, limits });
    const output = await engine.render(expand(row.repeat(40)));
    const idsAfter = (pattern) => [...output.matchAll(pattern)].map(([, id]) => id).sort();
    const notes = idsAfter(/<li id="(.*?)"/g);
    expect(idsAfter(/<sup [^>]*><a id="(.*?)-ref"/g)).toEqual(notes);
    expect([notes.length > 0, codes()[0]]).toEqual([true, 'limit']);
  });

  it('still fills the subscriptions of the tags that ran', async () => {
    const page = `<subscribe to="x"/><publish to="x">P</publish>${'<solo>'.repeat(200)}`;
    const { output, codes } = await render(page, { limits: { pageSteps: 100 } });
    expect([output[0], output.endsWith(failed('solo')), codes]).toEqual(['P', true, ['limit']]);
  });

  const level = (at) => `<publish to="${at + 1}">${`<subscribe to="${at}"/>`.repeat(10)}</publish>`;
  const relay = `<publish to="0">x</publish>${Array.from({ length: 9 }, (_, at) => level(at)).join('')}<subscribe to="9"/>`;
  it.each([relay, `<flat>${relay}</flat>`])('ends subscriptions that relay each other', async (page) => {
    const { engine, codes } = setUp({ plugins, limits: { pageSteps: 50_000 } });
    expect(await engine.render(`${page}END`)).toMatch(/^x{1,3000}END$/);
    expect(codes()).toEqual(['limit']);
  });

  it('ends tags that each read what follows them', async () => {
    const page = `<publish to="x">${'<h2>a</h2>'.repeat(100)}</publish>${'<main><toc><subscribe to="x"/></main>'.repeat(20)}`;
    const { engine, codes } = setUp({ plugins, limits: { pageSteps: 50_000, valueBytes: 100_000 } });
    const output = await engine.render(page.replaceAll('<h2>a</h2>', '<h2>a</h2>'.repeat(5)));
    expect([output.includes('<nav'), output.includes(failed('toc')), new Set(codes())]).toEqual([
      true,
      true,
      new Set(['limit']),
    ]);
  });

  it('ends a callback that makes callbacks for ever', async () => {
    const endless = ({ inOrder }) => {
      const next = () => inOrder(next);
      return next();
    };
    const { engine, codes } = setUp({ plugins: { endless }, limits: { pageSteps: 5000 } });
    expect([await engine.render('<endless/>END'), codes()]).toEqual([`${failed('endless')}END`, ['limit']]);
  });
});

describe('in ISO-2022-JP', () => {
  const [JAPANESE, ASCII, ROMAN] = ['\x1b$B', '\x1b(B', '\x1b(J'];
  const word = `${JAPANESE}F|K\\${ASCII}`;
  async function bytesOf(page) {
    const { engine } = setUp({ plugins });
    const bytes = Buffer.from(expand(page), 'latin1');
    const output = Buffer.from(await engine.render(bytes, { charset: 'iso-2022-jp' }));
    expect(await throughStream(engine, inChunks(bytes, 1), { charset: 'iso-2022-jp' })).toEqual(output);
    return output;
  }

  it.each([
    [`«${word}»<p>${word}`, '[1]<p>日本{1:日本;}'],
    [`<toc><h2>${word}</h2>`, '(日本#h-日本)<h2 id="h-日本">日本</h2>'],
    [`${word}<hide/>${word}<flat>${word}</flat>${word}`, '日本'.repeat(4)],
    [`<subscribe to="a"/>|<publish to="a">${word}</publish>`, '日本|'],
    [`${ROMAN}<toc><h2>a</h2>\\1`, '(a#h-a)<h2 id="h-a">a</h2>&#165;1'],
    [`${ROMAN}a<hide>${word}</hide>\\<hide>${ROMAN}</hide>\\`, 'a\\¥'],
    [`${ROMAN}a«\\1»${word}\\`, 'a[1]日本\\{1:¥1;}'],
  ])('a browser reads %j as %s', async (page, expected) => {
    const { TextDecoder } = await import('@exodus/bytes/encoding.js');
    expect(brief(new TextDecoder('iso-2022-jp', { fatal: true }).decode(await bytesOf(page)))).toBe(expected);
  });

  it('text after a note keeps its very bytes', async () => {
    const text = `<p>\x1b$@F|${ASCII}${ROMAN}\\${ASCII}</p>`;
    expect((await bytesOf(`«a»${text}`)).toString('latin1')).toContain(text);
  });

  it('a page without tags is unchanged', async () => {
    const page = `${word}${word}${ROMAN}~\x1b(`;
    expect((await bytesOf(page)).toString('latin1')).toBe(page);
  });
});

describe('input', () => {
  async function takenBehind(start, options) {
    const { plugin, calls } = gate();
    const { engine } = setUp({ plugins: { ...plugins, wait: { ...plugin, placeholder: () => '…' } }, timeout: 60_000 });
    const { readable, writable } = engine.stream({ charset: 'utf-8', ...options });
    let received = 0;
    const read = readable.pipeTo(
      new WritableStream({
        write(chunk) {
          received += chunk.length;
        },
      }),
    );
    const writer = writable.getWriter();
    await writer.write(Buffer.from(start));
    await vi.waitFor(() => expect(calls).toHaveLength(1));
    await sleep(20);
    let taken = 0;
    const written = (async () => {
      for (; taken < 64; taken++) await writer.write(Buffer.alloc(65_536, 'x'));
      await writer.close();
    })();
    for (let before = -1; before !== taken; await sleep(20).then(settle)) before = taken;
    const early = taken;
    calls[0].resolve('done');
    await Promise.all([written, read]);
    expect(received).toBeGreaterThan(64 * 65_536);
    return early;
  }

  it.each([
    ['a deferred call, after the end of the body', '<body><wait></body>', { defer: 0 }],
    ['a call behind a subscription', '<subscribe to="a"/><wait>', {}],
    ['a call behind a toc', '<toc><wait>', {}],
  ])('waits for %s', async (_, start, options) => {
    expect(await takenBehind(start, options)).toBeLessThan(20);
  });

  it('defers no more calls while too many patches wait for the end of the body', async () => {
    const late = { body: 'none', placeholder: () => '…', render: () => sleep(20, 'x'.repeat(200)) };
    const { engine } = setUp({ plugins: { late }, limits: { subscribeBytes: 100, concurrency: 1 } });
    const page = Buffer.from(`<body>${'<late>'.repeat(6)}</body>`);
    const output = String(await throughStream(engine, [page], { defer: 0 }));
    expect(output.match(/x{200}/g)).toHaveLength(6);
    expect(output.split('…').length - 1).toBeLessThan(4);
  });
});

it('reports an option that it does not know, and goes on', async () => {
  const { engine, diagnostics } = setUp();
  const options = { shard: true };
  expect(await engine.render('a', options)).toBe('a');
  expect(String(await throughStream(engine, [Buffer.from('a')], options))).toBe('a');
  expect(await engine.compile('a').render({}, options)).toBe('a');
  const message = 'There is no render option "shard", so it is ignored. Did you mean "shared"?';
  expect(diagnostics).toEqual(Array(3).fill({ code: 'unknown-option', severity: 'warning', message }));
});
