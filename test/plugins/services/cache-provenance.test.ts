import { createEngine, fromTemplate, html, raw } from 'tagloom';
import { footnote, query, templateTags } from 'tagloom/plugins';
import { describe, expect, it, vi } from 'vitest';
import { brief } from '../page/support.js';
import { freezeDate, NOW, pass, policy, watched } from './cache-support.js';

freezeDate();

const visit = (cookie) =>
  cookie ? { request: new Request('http://site.test/', { headers: { cookie } }) } : { shared: true };
const textOf = async (body) => String(await body.render());

/** A server whose `<cached>` keeps its body's output. `<count>` shows how often a body has been rendered. */
function server({ store, counter = { count: 0 }, plugins, ...options } = {}) {
  const { cache } = watched({ store });
  const keeping = (load) => (tag) => cache.get(`${tag.name} ${tag.body.source}`, policy, () => load(tag));
  const codes = [];
  const engine = createEngine({
    syntaxes: ['angle', 'bracket'],
    onDiagnostic: ({ code }) => codes.push(code),
    plugins: {
      ...templateTags,
      footnote,
      query,
      cached: keeping(({ body }) => body.render()),
      'cached-with-data': keeping(({ body }) => body.render({})),
      'cached-inside': keeping(({ body }) => ({ parts: [html`<i title="${body}"></i>`] })),
      'cached-source': keeping(({ body, render }) => render(body.source)),
      'cached-raw': keeping(async ({ body }) => raw(await body.render())),
      'cached-text': keeping(async ({ body }) => raw(await textOf(body))),
      'cached-string': async (tag) => raw(await keeping(({ body }) => textOf(body))(tag)),
      flat: async ({ body }) => raw(await textOf(body)),
      loud: fromTemplate('<cached>{{ content | upper }}</cached>'),
      count: { body: 'none', render: () => ++counter.count },
      boom: { body: 'none', render: () => JSON.parse('{') },
      who: {
        private: true,
        inAttributes: true,
        body: 'none',
        render: async (tag) => tag.request.headers.get('cookie'),
      },
      sale: { body: 'none', freshness: () => ({ maxAge: 30, labels: ['sale?token=1'] }), render: () => '' },
      ...plugins,
    },
    ...options,
  });
  return { cache, codes, engine };
}

describe("a private tag's output is not kept", () => {
  const unwrap = (_, next) => next();
  it.each([
    '<cached><who></cached>',
    '<cached><cached><flat><who></flat></cached></cached>',
    '<cached><a title="[who]"></a></cached>',
    '<cached><publish to="a"><who></publish></cached><subscribe to="a"/>',
    '<cached-with-data><who></cached-with-data>',
    '<cached-source><who></cached-source>',
    '<cached-raw><who></cached-raw>',
    '<loud><who></loud>',
  ])('in %s', async (page) => {
    for (const around of [undefined, unwrap]) {
      const store = new Map();
      const { engine } = server({ store, around });
      const seen = [];
      for (const cookie of [undefined, 'ada', 'bob', undefined]) seen.push(await engine.render(page, visit(cookie)));
      expect(seen.map((output) => /ada|bob/i.exec(output)?.[0].toLowerCase())).toEqual([
        undefined,
        'ada',
        'bob',
        undefined,
      ]);
      expect(store.size).toBe(0);
    }
  });

  it('for visitors who ask at the same time', async () => {
    const { engine } = server();
    const names = ['ada', 'bob', 'cy'];
    expect(await Promise.all(names.map((name) => engine.render('<cached><who></cached>', visit(name))))).toEqual(names);
  });

  it('inside an attribute of a value', async () => {
    const store = new Map();
    const { engine } = server({ store });
    await engine.render('<cached-inside><who></cached-inside>', visit('ada'));
    await engine.render('<cached-inside>all</cached-inside>', visit('ada'));
    expect([...store.values()]).toEqual([expect.stringContaining('all')]);
  });

  it('by an around that caches every call', async () => {
    const { cache } = watched();
    const { engine } = server({ around: (tag, next) => cache.get(tag.name, policy, next) });
    expect([
      await engine.render('<who><count>', visit('ada')),
      await engine.render('<who><count>', visit('bob')),
    ]).toEqual(['ada1', 'bob1']);
  });

  it("nor is what a try showed a guest in that tag's place", async () => {
    const { engine } = server();
    const page = '<cached><try><who><rescue>guest</try></cached>';
    expect([await engine.render(page, visit()), await engine.render(page, visit('ada'))]).toEqual(['guest', 'ada']);
  });

  it('and a plugin that keeps it by itself fails in a shared page', async () => {
    let kept;
    const { engine, codes } = server({
      plugins: { memo: { body: 'required', render: ({ body }) => (kept ??= body.render()) } },
    });
    await engine.render('<memo><who></memo>', visit('ada'));
    expect([await engine.render('<memo><who></memo>', visit()), codes]).toEqual([
      '<!-- tagloom: memo failed -->',
      ['private'],
    ]);
  });
});

it('a private plugin may still keep its own markup under a key for its visitor', async () => {
  const { cache } = watched();
  const load = vi.fn(() => html`<b>Hi</b>`);
  const { engine } = server({
    plugins: { hi: { private: true, body: 'none', render: () => cache.get('ada', policy, load) } },
  });
  for (const _ of [1, 2]) expect(await engine.render('<hi>', visit('ada'))).toBe('<b>Hi</b>');
  expect(load).toHaveBeenCalledOnce();
});

it.each(['cached', 'cached-text', 'cached-string'])('a note in <%s> is shown on every page', async (name) => {
  const { engine, codes } = server();
  const render = async () => brief(await engine.render(`<${name}>a<footnote>b</footnote></${name}>`));
  expect([await render(), await render(), codes]).toEqual(['a[1]{1:b;}', 'a[1]{1:b;}', []]);
});

it("a preview's notes are not kept for visitors", async () => {
  const { engine } = server();
  expect(await engine.render('<cached><boom></cached>', { preview: true })).toContain('<mark');
  expect(await engine.render('<cached><boom></cached>')).toBe('<!-- tagloom: boom failed -->');
});

it('a < in kept output makes no element, from a store either', async () => {
  const store = new Map();
  for (const _ of [1, 2]) {
    const page = '<cached>1 <<query name="q"> 2 <</cached><query name="q">';
    expect(await server({ store }).engine.render(page, { url: '/?q=img' })).toBe('1 &lt;img 2 &lt;img');
  }
});

describe.each([
  [
    'memory',
    (one = server()) =>
      () =>
        one,
  ],
  [
    'a store',
    (shared = { store: new Map(), counter: { count: 0 } }) =>
      () =>
        server(shared),
  ],
])('output in %s', (_, servers) => {
  it.each([
    ['<sale>', 30],
    ['<cached><flat><sale></flat></cached>', 30],
    ['<boom>', 10],
  ])('with %s lives for %i seconds, whatever ttl and stale allow', async (inside, seconds) => {
    const next = servers();
    const count = async () => Number.parseInt(await next().engine.render(`<cached><count>${inside}</cached>`), 10);
    const counts = [await count()];
    pass(seconds * 1000 - 1);
    counts.push(await count());
    pass(1);
    expect([...counts, await count()]).toEqual([1, 1, 2]);
  });

  it('ages, for the output that is made of it', async () => {
    const next = servers();
    const render = (page) => next().engine.render(page);
    const outer = '<cached><count><cached><sale></cached></cached>';
    await render('<cached><sale></cached>');
    pass(20_000);
    const counts = [await render(outer), await render(outer)];
    pass(10_000);
    expect([...counts, await render(outer)]).toEqual(['1', '1', '2']);
  });

  it('has the labels of its tags, and passes them on', async () => {
    const next = servers();
    const render = (page) => next().engine.render(page);
    const outer = '<cached><count><cached><sale></cached></cached>';
    await render('<cached><sale></cached>');
    const counts = [await render(outer), await render(outer)];
    await next().cache.invalidate('another');
    counts.push(await render(outer));
    await next().cache.invalidate('sale?token=1');
    expect([...counts, await render(outer), await render(outer)]).toEqual(['1', '1', '1', '2', '2']);
  });
});

it("output is not kept if another server invalidates one of its tags' labels during its load", async () => {
  const shared = { store: new Map(), counter: { count: 0 } };
  const other = server(shared);
  const invalidate = vi.fn().mockImplementationOnce(() => other.cache.invalidate('sale?token=1').then(() => ''));
  const { engine } = server({ ...shared, plugins: { meanwhile: { body: 'none', render: invalidate } } });
  const render = () => engine.render('<cached><count><sale><meanwhile></cached>');
  expect([await render(), await render(), await render()]).toEqual(['1', '2', '2']);
});

it('the store gets format 3 only for output with a freshness, and no label in clear', async () => {
  const store = new Map();
  await server({ store }).engine.render('<cached>a</cached>');
  await server({ store }).engine.render('<cached>b<sale></cached>');
  const [plain, fresh] = [...store.values()].map((text) => JSON.parse(text));
  expect([plain.format, fresh.format]).toEqual([2, 3]);
  expect(fresh.value[fresh.html]).toEqual({
    trust: 'escaped',
    parts: ['b'],
    expires: NOW + 30_000,
    labels: [`tagloom:label:${Object.keys(fresh.labels)[0]}`],
  });
  expect(JSON.stringify([...store])).not.toContain('token');
});

it("an entry of format 2 that holds another page's marker opens without it", async () => {
  const store = new Map();
  await server({ store }).engine.render('<cached>NOTE</cached>');
  for (const [key, text] of store) store.set(key, text.replace('NOTE', 'a<!--tagloom:123:0-->b'));
  const { engine, codes } = server({ store });
  expect([await engine.render('<cached>NOTE</cached>'), codes]).toEqual(['ab', ['lost-output']]);
});
