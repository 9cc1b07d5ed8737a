import fc from 'fast-check';
import { parseFragment } from 'parse5';
import { rssreader } from 'tagloom/plugins';
import { Http } from 'tagloom/services';
import { describe, expect, it } from 'vitest';
import { failed } from '../../support/engine.js';
import { itemsOf, reader, render, rss } from './support.js';

const bees = `<title>Bees &amp; "wasps"</title><link>https://example.test/1?a&amp;b</link><description>They hum.</description>
  <pubDate>2024-01-02T03:04:05Z</pubDate>`;

describe('the default list', () => {
  it('has linked titles, times and summaries, and shows untitled items by their text', async () => {
    const feed = rss(
      bees,
      '<link>https://example.test/2</link><description>A note.</description>',
      '<title>Bare</title>',
      '',
    );
    expect(await render(feed, '<p><rssreader url="feed"></p>')).toBe(
      '<ul class="rssreader"><li><a href="https://example.test/1?a&amp;b">Bees &amp; &quot;wasps&quot;</a> ' +
        '<time datetime="2024-01-02T03:04:05.000Z">2024-01-02</time> <p>They hum.</p></li>' +
        '<li><a href="https://example.test/2">A note.</a></li><li><span>Bare</span></li></ul>',
    );
  });

  it.each([
    ['2024-03-02T08:00+11:00', 'Australia/Sydney', '2024-03-01T21:00:00.000Z">2024-03-02'],
    ['2024-01-01T00:00Z', 'America/Chicago', '2024-01-01T00:00:00.000Z">2023-12-31'],
    ['2024-01-01', 'America/Chicago', '2024-01-01T00:00:00.000Z">2024-01-01'],
  ])('gives the day of %s in %s', async (date, timeZone, time) => {
    const feed = rss(`<title>A</title><pubDate>${date}</pubDate>`);
    expect(await render(feed, '<rssreader url="feed">', { timeZone })).toContain(`<time datetime="${time}</time>`);
  });

  it('is empty for an empty feed', async () => {
    expect(await render(rss(), '<rssreader url="feed">')).toBe('<ul class="rssreader"></ul>');
  });

  it.each([
    ['', 5],
    ['posts="2"', 2],
    ['posts="100"', 100],
  ])("with %j has %i items, in the feed's order", async (posts, count) => {
    const numbers = Array.from({ length: 120 }, (_, at) => String(at));
    const page = await render(rss(...numbers.map((at) => `<title>${at}</title>`)), `<rssreader url="feed" ${posts}>`);
    expect(page.match(/\d+/g)).toEqual(numbers.slice(0, count));
  });

  it.each([
    ['url="/feed"', "url is relative, and the page's own URL is unknown"],
    ['url="http://127.0.0.1" posts="101"', 'posts'],
    ['url=""', 'url'],
    ['url="mailto:a@example.test"', 'Only http and https'],
  ])('fails for %s', async (attributes, message) => {
    const { engine, diagnostics } = reader({ http: { allowHosts: [] } });
    expect(await engine.render(`<rssreader ${attributes}>`)).toBe(failed('rssreader'));
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining(message) }]);
  });
});

it.each([
  ['one two three', 'words="3"', 'one two three'],
  ['one two, three', 'words="2"', 'one two,…'],
  ['one - well-known three', 'words="2" endwith=" <more>"', 'one - well-known <more>'],
  ['LONDON (Wire) - one two three', 'skip="2" words="2"', 'one two…'],
  ['one two three', 'skipfirst="1"', 'two three'],
  ['one two', 'skip="2"', ''],
  ['one two', 'words="0"', ''],
  ['a 👩‍👩‍👧 b', 'words="2"', 'a 👩‍👩‍👧…'],
  ['我们喜欢音乐。他们喜欢电影。', 'words="3"', '我们喜欢音乐。…'],
  ['今日は「天気」です', 'words="2"', '今日は…'],
  ['ฉันชอบกินข้าว', 'words="2"', 'ฉันชอบ…'],
  ['音乐电影'.repeat(200), 'skip="1" words="300"', `${'电影音乐'.repeat(150)}…`],
  ['w '.repeat(26), '', `${'w '.repeat(24)}w…`],
  [`a${'👩‍👩‍👧'.repeat(3000)}`, 'endwith="!"', `a${'👩‍👩‍👧'.repeat(2499)}!`],
])('cuts description %# at a word', async (text, attributes, description) => {
  expect(await itemsOf(rss(`<description>${text}</description>`), { attributes })).toMatchObject([{ description }]);
});

it('cuts one feed in a different way for each tag', async () => {
  const page = [
    'words="1"',
    'words="1" endwith="!"',
    'words="1" endwith="!" skip="1"',
    'words="2" endwith="!" skip="1"',
  ]
    .map((cut) => `<rssreader url="feed" ${cut} style="%description%|">`)
    .join('');
  expect(await render(rss('<description>a b c</description>'), page)).toBe('a…|a!|b!|b c|');
});

describe('style', () => {
  it.each([
    ['%date%|%author%|%other%|100%', '2024-01-02T03:04:05.000Z||%other%|100%'],
    [
      '<b title=%title% class=x>&lt;%description%<br>',
      '<b title="Bees &amp; &quot;wasps&quot;" class="x">&lt;They hum.<br></b>',
    ],
    ['<img src="%image%" alt="%author%">', '<img alt="">'],
    ['<a href="/share?t=%title%">x</a>', '<a href="/share?t=Bees%20%26%20%22wasps%22">x</a>'],
    ['<a href="javascript:go(1)" onclick="go(1)" style="top:0" id="x">x</a>', '<a href="about:invalid">x</a>'],
    ['<a href="%author%java&#9;script:go(1)">x</a>', '<a href="about:invalid">x</a>'],
    ['a<script>%title%</script><svg><a>x</a></svg><!-- c --><form><input>b</form></div>', 'ab'],
    ['<rssreader url="x"><%title%>', '&lt;Bees &amp; &quot;wasps&quot;&gt;'],
  ])('%s', async (style, item) => {
    const page = `<rssreader url="feed" style='${style.replaceAll('&', '&amp;')}'>`;
    expect(await render(rss(bees, bees), page)).toBe(item + item);
  });

  it('tells the editor what it leaves out', async () => {
    const seen = [];
    const page = `<rssreader url="feed" style="<b onclick=go()>x</b><video></video>">`;
    await render(rss(bees), page, { onDiagnostic: ({ message }) => seen.push(message) });
    expect(seen).toEqual([expect.stringContaining('leaves onclick, <video> out of style')]);
  });

  it("can't be filled by a slot", () => {
    expect(() => reader().engine.compile('<rssreader url="/" style="{{ style }}">')).toThrow("can't fill style");
  });

  it('takes the quotes of HTMLe', async () => {
    const page = '{rssreader url="feed" style="<a href((%link%))>%description%</a>"}';
    expect(await render(rss(bees), page, { syntaxes: ['brace'] })).toBe(
      '<a href="https://example.test/1?a&amp;b">They hum.</a>',
    );
  });

  it('keeps whatever a feed says as text', async () => {
    const scraps = fc.constantFrom(
      '<b>',
      '</a>',
      '"',
      "'",
      '&lt;',
      '%link%',
      '$&',
      '<rssreader url="x">',
      '{{ x }}',
      ' onclick=',
      '))',
    );
    const titles = fc
      .sample(fc.array(scraps, { minLength: 1 }), { seed: 5, numRuns: 100 })
      .map((parts) => `x${parts.join('')}`);
    const feed = JSON.stringify({ items: titles.map((title) => ({ title })) });
    const page = await render(feed, '<rssreader url="feed" posts="100" style="<a title=%title%>%title%</a>">');
    expect(parseFragment(page).childNodes).toMatchObject(
      titles.map((value) => ({ tagName: 'a', attrs: [{ name: 'title', value }], childNodes: [{ value }] })),
    );
  });
});

describe('rssreader:each', () => {
  it('renders its body for each item', async () => {
    const body = '[{{ loop.index }} {{ loop.key }} {{ loop.last }} {{ item.title }}: {{? item.description }}]';
    const feed = rss(bees, '<title>{{ loop.index }}</title>', bees);
    expect(await render(feed, `<rssreader:each url="feed" posts="2" words="1">${body}</rssreader:each>`)).toBe(
      '[1 0 false Bees &amp; &quot;wasps&quot;: They…][2 1 true {{ loop.index }}: ]',
    );
  });
});

it('needs nothing of Http but a fetch that gives a Response', async () => {
  const fetch = async () => new Response(rss('<link>1</link>'));
  const { engine } = reader({ providers: [{ token: Http, useValue: { fetch } }] });
  expect(await engine.render('<rssreader url="https://example.test/a/feed" style="%link%">')).toBe(
    'https://example.test/a/1',
  );
});

it.each([
  ['<rssreader url="/">', 'en-GB', '<ul class="rssreader rssreader-loading" aria-busy="true"><li>Loading…</li></ul>'],
  ['<rssreader url="/" style="<b>%title%</b>">', 'de', '<span class="rssreader-loading" aria-busy="true">…</span>'],
  ['<rssreader url="/" style="<tr><td>%title%">', 'en', ''],
  [
    '<rssreader:each url="/"><p>a</p></rssreader:each>',
    'en',
    '<span class="rssreader-loading" aria-busy="true">Loading…</span>',
  ],
  ['<rssreader:each url="/"><option>a</option></rssreader:each>', 'en', ''],
])('has a placeholder that fits %s in %s', async (page, locale, placeholder) => {
  const showingPlaceholder = (plugin) => ({ ...plugin, render: plugin.placeholder });
  const methods = { each: showingPlaceholder(rssreader.methods.each) };
  const { engine } = reader({ plugins: { rssreader: { ...showingPlaceholder(rssreader), methods } }, locale });
  expect(await engine.render(page)).toBe(placeholder);
});
