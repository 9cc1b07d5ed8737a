import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { parse } from 'parse5';
import { createEngine, fromTemplate, html, once, raw } from 'tagloom';
import { footnote, query, templateTags, toc } from 'tagloom/plugins';
import { Cache } from 'tagloom/services';
import { nodesOf, streamed } from './property-tools.mjs';

/** After a `<`, this would be an element. */
const WORDS = 'img src=x onerror=go() ';
const WRITTEN = new Set(
  'html head title meta link style script template body article h2 b i u figure nav ul section ol li sup a'.split(' '),
);

const textOf = async (body) => String(await body.render());
const keeping = (load) => ({
  body: 'required',
  inject: { cache: Cache },
  render: async ({ name, body, services }) =>
    raw(await services.cache.get(`${name} ${body.source}`, { ttl: 60_000 }, () => load(body))),
});

const plugins = {
  ...templateTags,
  footnote,
  toc,
  query,
  who: { private: true, body: 'none', render: ({ request }) => request.headers.get('cookie') },
  sale: { body: 'none', freshness: () => ({ maxAge: 60, labels: ['sale'] }), render: () => WORDS },
  boom: { body: 'none', render: () => JSON.parse('{') },
  rest: { body: 'none', render: ({ withRest }) => withRest((rest) => raw(`${WORDS}${rest}${WORDS}`)) },
  fig: async ({ body, inOrder }) => body.render().then((done) => inOrder(() => html`<figure>${done}</figure>`)),
  headed: { head: true, render: async ({ body, inHead }) => inHead(await body.render()) },
  single: ({ body }) => once('single', html`${body}`),
  slow: ({ body }) => Promise.resolve([body]),
  late: { assets: { 'a.css': '' }, placeholder: () => WORDS, render: ({ body }) => sleep(2, [body]) },
  flat: async ({ body }) => raw(await textOf(body)),
  joined: async ({ body }) => raw(`${await textOf(body)}${WORDS}`),
  escaped: ({ body }) => textOf(body),
  again: async ({ body, render }) => render(await textOf(body)),
  titled: ({ body }) => html`<i title="${body}"></i>`,
  filtered: fromTemplate('<u>{{ content | trim }}{{ content | lower }}</u>'),
  cached: {
    body: 'required',
    inject: { cache: Cache },
    render: ({ body, services }) => services.cache.get(body.source, { ttl: 60_000 }, () => body.render()),
  },
  'cached-attribute': keeping((body) => html`<i title="${body}"></i>`),
  'cached-text': keeping(textOf),
};

const ATOMS = [
  WORDS,
  ' é',
  ' 1 <',
  ' 1 <',
  '<h2>H</h2>',
  '<query name="q">',
  '<who>',
  '<sale>',
  '<toc>',
  '<rest>',
  '<boom>',
];
const EMPTY_PAIRS = ['<footnote:list>', '<subscribe to="a"/>', '<subscribe to="b"/>'];
const PAIRS = [
  ...'footnote fig headed single slow late flat joined escaped again titled filtered try article b'.split(' '),
  ...'cached cached cached-attribute cached-text'.split(' '),
  ...['a', 'b'].flatMap((name) => [`publish to="${name}"`, `subscribe to="${name}"`]),
];

const { content } = fc.letrec((tie) => ({
  content: fc.array(tie('node'), { minLength: 1, maxLength: 4 }).map((nodes) => nodes.join('')),
  node: fc.oneof(
    { maxDepth: 4, depthSize: 'large' },
    { arbitrary: fc.constantFrom(...ATOMS, ...EMPTY_PAIRS), weight: 2 },
    { arbitrary: tie('pair'), weight: 3 },
  ),
  pair: fc.tuple(fc.constantFrom(...PAIRS), tie('content')).map(([opener, inside]) => {
    // Privacy can't travel through a string that the caching plugin makes itself.
    const body = opener === 'cached-text' ? inside.replaceAll('<who>', '') : inside;
    return `<${opener}>${body}</${opener.split(' ')[0]}>`;
  }),
}));
const pages = content.map((body) => `<head><title>T</title></head><body>${body.replaceAll('<img', '< img')}</body>`);

/** The id of a note is a hash of its text, which is random if a plugin has escaped a marker there. */
const withoutHashes = (output) => output.replace(/(note-\d+)-[a-z\d]+/g, '$1');

function judge(output, source) {
  const names = nodesOf(parse(output)).flatMap(({ tagName }) => tagName ?? []);
  assert.deepEqual(
    names.filter((name) => !WRITTEN.has(name)),
    [],
    output,
  );
  assert.doesNotMatch(output, /tagloom:\d/i);
  // A plugin that has a mark in its hands may repeat or drop it, but the engine never loses the note of one.
  for (const [, id] of output.matchAll(/<sup class="footnote"><a id="[^"]*" href="#([^"]*)"/g))
    assert.ok(output.includes(`<li id="${id}"`), `${source}\n${output}`);
}

/** The engine has one plugin that holds the head, and so defers nothing, unless that is left out. */
function site(store, defers) {
  return createEngine({
    plugins: defers ? { ...plugins, headed: plugins.slow } : plugins,
    providers: [{ token: Cache, useValue: new Cache({ store }) }],
    onDiagnostic() {},
  });
}

const visit = (cookie) => ({
  url: `/?q=${encodeURIComponent(WORDS)}`,
  charset: 'utf-8',
  shared: !cookie,
  request: cookie && new Request('http://site.test/', { headers: { cookie } }),
});

export const outputProperties = {
  'parts nested in any way give no foreign element, leave no marker, and share nothing private': fc.asyncProperty(
    pages,
    fc.boolean(),
    async (source, defers) => {
      const store = new Map();
      const engine = site(store, defers);
      const first = await engine.render(source, visit('secret1'));
      const bytewise = await streamed(site(new Map(), defers), source, [1], visit('secret1'));
      assert.equal(withoutHashes(bytewise), withoutHashes(first));
      const defer = defers ? 0 : undefined;
      const later = [
        await streamed(engine, source, [1], { ...visit('secret2'), defer }),
        await streamed(engine, source, [source.length * 2], { ...visit(), defer }),
        await site(store, defers).render(source, visit()),
      ];
      for (const output of [first, ...later]) judge(output, source);
      assert.doesNotMatch(later.join(), /secret1/);
      assert.doesNotMatch([later.slice(1), ...store.values()].join(), /secret/);
    },
  ),
};
