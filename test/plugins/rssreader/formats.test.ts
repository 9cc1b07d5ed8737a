import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { Http } from 'tagloom/services';
import { describe, expect, it } from 'vitest';
import { atom, itemsOf, reader, rss, serveFeed } from './support.js';

const bees = {
  title: 'Bees',
  link: '~/1',
  description: 'They hum.',
  date: '2024-01-02T03:04:05.000Z',
  author: 'Ada',
  image: '~/b.png',
};
const rssBees = `<title>Bees</title><link>/1</link><description>They hum.</description><author>ada@example.test (Ada)</author>
  <pubDate>Tue, 02 Jan 2024 03:04:05 GMT</pubDate><enclosure url="/b.png" type="image/png"/>`;

describe('formats', () => {
  it.each(
    Object.entries({
      'RSS 2.0': rss(rssBees),
      'RSS 0.91': `<!DOCTYPE rss SYSTEM "rss-0.91.dtd">${rss(rssBees).replace('2.0', '0.91')}`,
      'RSS without a version': rss(rssBees).replace(' version="2.0"', ''),
      'RSS in capitals': rss(rssBees).replace(/<\/?\w+/g, (tag) => tag.toUpperCase()),
      "RSS between a script's warnings": `\n<br /><b>Warning</b>: late<br />\n<?xml version="1.0"?>${rss(rssBees)}<html>x`,
      'RSS with other line ends': rss(rssBees).replaceAll(' ', '\r\n').replaceAll('><', '>\r<'),
      'a gzip file': gzipSync(rss(rssBees)),
      'RDF with its own prefixes': `<rdf:RDF xmlns="http://purl.org/rss/1.0/" xmlns:d="http://purl.org/dc/elements/1.1/"><channel/>
        <item><title>Bees</title><link>/1</link><d:creator>Ada</d:creator><d:date>2024-01-02T04:04:05+01:00</d:date>
        <content:encoded><![CDATA[<img src="/t.gif" width=1><img src="/b.png">They hum.]]></content:encoded></item></rdf:RDF>`,
      Atom: atom(`<source><title>Other</title></source><title>Bees</title><link href="/1"/><summary>They hum.</summary>
        <updated>2025-01-01T00:00:00Z</updated><published>2024-01-02T03:04:05Z</published>
        <author><uri>/ada</uri><name>Ada</name><email>a@example.test</email></author><link rel="enclosure" href="/b.png"/>`),
      'Atom with a prefix': `<a:feed xmlns:a="http://www.w3.org/2005/Atom"><a:author><a:name>Ada</a:name></a:author><a:entry>
        <a:title>Bees</a:title><a:link href="/1"/><a:updated>2024-01-02T03:04:05Z</a:updated>
        <media:group><media:thumbnail url="/b.png"/><media:description>They hum.</media:description></media:group></a:entry></a:feed>`,
      'JSON Feed': JSON.stringify({
        authors: [{ name: 'Ada' }],
        items: [
          null,
          { title: 'Bees', url: '/1', content_html: '<p>They hum.', date_published: bees.date, image: '/b.png' },
        ],
      }),
    }),
  )('reads %s', async (_, feed) => expect(await itemsOf(feed, { type: 'text/html' })).toEqual([bees]));

  it.each([
    ['', 'it is empty'],
    ['Service unavailable', 'it is not RSS, RDF, Atom or JSON Feed'],
    ['<!doctype html><html><item>x</item>', 'it is a web page'],
    ['{"error":1}', 'not a JSON Feed'],
    ['{"items":[', 'not valid JSON'],
    [`{"items":${'['.repeat(200_000)}`, 'more than 200000 JSON values'],
    ['<rss><channel><item><title>Be', 'it breaks off'],
    [gzipSync('<rss/>').subarray(0, 14), 'damaged gzip'],
    [gzipSync(Buffer.alloc(11 << 20)), 'unpacks to over 10485760 bytes'],
  ])('says what is wrong with body %#', (body, message) => expect(itemsOf(body)).rejects.toThrow(message));

  it("doesn't count the punctuation of JSON strings as values", async () => {
    const items = [{ title: 'A', content_text: `"${'[,'.repeat(200_000)}` }];
    expect(await itemsOf(JSON.stringify({ items }))).toMatchObject([{ title: 'A' }]);
  });

  it('keeps the whole items of a feed that breaks off', async () => {
    expect(await itemsOf(rss('<title>A</title>', '<title>Cut</title>').split('ut<')[0])).toMatchObject([
      { title: 'A' },
    ]);
  });
});

describe('fields', () => {
  it.each([
    [
      rss('<title>Salt & Pepper</title><link>https://example.test/?a=1&b=2&copy=3</link>'),
      { title: 'Salt & Pepper', link: 'https://example.test/?a=1&b=2&copy=3' },
    ],
    [rss('<title>I <3 it, 1 < 2 ]]> \x0b\x01ok</title>'), { title: 'I <3 it, 1 < 2 ]]> ok' }],
    [rss('<title>&eacute;&#146;&amp;#8217;&#55357;&#56832;</title>'), { title: 'é’’😀' }],
    [rss('<title>Vec&lt;T&gt; and the &lt;div&gt; element</title>'), { title: 'Vec<T> and the <div> element' }],
    [rss('<title><![CDATA[<em>Big</em> news]]></title>'), { title: 'Big news' }],
    [rss('<title/><itunes:title>Episode</itunes:title>'), { title: 'Episode' }],
    [
      rss('<description><p>One<br>two</p><p>th<b>ree</description><title>T</title>'),
      { title: 'T', description: 'One two three' },
    ],
    [
      rss('<description><![CDATA[<style>p{}</style>a</item><script>b</script> &lt;c&gt;]]></description>'),
      { description: 'a <c>' },
    ],
    [
      rss('<description>&lt;img src="a.png"&gt;</description><content:encoded>Text</content:encoded>'),
      { description: 'Text', image: '~/blog/a.png' },
    ],
    [rss('<title>A</title><!-- <title>B</title> --><link>/1'), { title: 'A', link: '~/1' }],
    [rss('<guid>https://example.test/1</guid>'), { link: 'https://example.test/1' }],
    [rss('<guid isPermaLink="false">https://example.test/1</guid>'), { link: '' }],
    [rss('<guid>1234</guid>'), { link: '' }],
    [rss('<atom:link rel="self" href="/self"/><link>\n /1\n</link>'), { link: '~/1' }],
    [rss('<link>java\tscript:alert(1)</link><media:thumbnail url="data:,x"/>'), { link: '', image: '' }],
    [
      rss(
        '<enclosure url="/a.mp3" type="audio/mpeg"/><media:content url="/a.jpg" title="a > b"><media:title>Photo</media:title></media:content><title>T</title>',
      ),
      { title: 'T', image: '~/a.jpg' },
    ],
    [rss('<author>Ada &lt;ada@example.test&gt;</author>'), { author: 'Ada' }],
    [atom('<title>T</title><updated>soon</updated>'), { title: 'T', date: '' }],
    [atom('<title type="xhtml"><div>Big <b>news</b> &lt;i&gt;</div></title>'), { title: 'Big news <i>' }],
    [atom('<title type="html"/>'), { title: '' }],
    [atom('<title>&lt;b&gt;bold&lt;/b&gt;</title>'), { title: '<b>bold</b>' }],
    [atom('<summary type="xhtml"><x:p>a</x:p><summary>b</summary>c</summary>'), { description: 'a b c' }],
    [atom('<content type="image/png">iVBORw0K</content>'), { description: '' }],
    [
      atom('<link rel="replies" href="/1/comments"/><link type="application/pdf" href="/1.pdf"/><link href="/1"/>'),
      { link: '~/1' },
    ],
    [
      '<feed xml:base="https://example.test/a/"><entry xml:base="b/"><link xml:base="c/" href="1"/></entry></feed>',
      { link: 'https://example.test/a/b/c/1' },
    ],
    [
      '{"items":[{"id":"https://example.test/1","title":7,"content_text":"a <b>"}]}',
      { title: '7', link: 'https://example.test/1', description: 'a <b>' },
    ],
  ])('%s', async (feed, item) => expect(await itemsOf(feed)).toMatchObject([item]));

  it('expands no entity that the feed defines', async () => {
    const other = await serveFeed('secret');
    const bomb = Array.from({ length: 30 }, (_, at) => `<!ENTITY e${at + 1} "&e${at};&e${at};">`).join('');
    const doctype = `<!DOCTYPE rss [<!ENTITY e0 "ha">${bomb}<!ENTITY out SYSTEM "${other.url}">]>`;
    expect(await itemsOf(doctype + rss('<title>&e30; &out;</title>'))).toMatchObject([{ title: '&e30; &out;' }]);
    expect(other.requests).toEqual([]);
  });

  it('reads the first item, whatever broken markup follows it', async () => {
    const scraps = fc.constantFrom(
      ...'<item> </item> <title> </title> <link <description> <![CDATA[ ]]> <!-- --> < > & " \' \0 &#0; &#xd800; href= <author> <name> <media:content> </rss> <a:b:c/> x'.split(
        ' ',
      ),
      ' ',
    );
    const tails = fc.sample(fc.array(scraps, { maxLength: 40, size: 'max' }), { seed: 3, numRuns: 300 });
    const fetch = async (url) =>
      new Response(`<rss><item><title>A</title></item><item>${tails[url.split('/').pop()].join('')}</item></rss>`);
    const { engine } = reader({ onError: 'throw', providers: [{ token: Http, useValue: { fetch } }] });
    for (const at of tails.keys()) {
      expect(await engine.render(`<rssreader url="https://example.test/${at}" style="%title%|">`)).toMatch(
        /^A\|[^<]*$/,
      );
    }
  });
});

it.each([
  ['Tue, 2 Jan 2024 03:04 EDT', '2024-01-02T07:04:00.000Z'],
  ['Tuesday, 02-Jan-24 03:04:05 CEST', '2024-01-02T01:04:05.000Z'],
  ['02 Jan 99 1500 GMT', '1999-01-02T15:00:00.000Z'],
  ['Tue Jan 02 2024 03:04:05 GMT+0530 (India)', '2024-01-01T21:34:05.000Z'],
  ['Tue Jan 2 03:04:05 -0500 2024', '2024-01-02T08:04:05.000Z'],
  ['Tue Jan 2 03:04:05 PST 2024', '2024-01-02T11:04:05.000Z'],
  ['January 2nd, 2024 at 12:30 am', '2024-01-02T00:30:00.000Z'],
  ['mar, 02 gen 2024 03:04:05 +0100', '2024-01-02T02:04:05.000Z'],
  ['Sa, 2. März 2024', '2024-03-02T00:00:00.000Z'],
  ['2 juil. 2024 03:04', '2024-07-02T03:04:00.000Z'],
  ['2 мая 2024', '2024-05-02T00:00:00.000Z'],
  ['2024年1月2日 03:04', '2024-01-02T03:04:00.000Z'],
  ['2024-01-02 03:04:05', '2024-01-02T03:04:05.000Z'],
  ['2024-01-02T03:04:05.678901-03', '2024-01-02T06:04:05.678Z'],
  ['2024-01-02 03:04:05 +0100 CET', '2024-01-02T02:04:05.000Z'],
  ['20240102T030405Z', '2024-01-02T03:04:05.000Z'],
  ['02.01.2024', '2024-01-02T00:00:00.000Z'],
  ['1/13/2024 3:04:05 PM', '2024-01-13T15:04:05.000Z'],
  ['1704164645', '2024-01-02T03:04:05.000Z'],
  ['01/02/2024', ''],
  ['2024-02-30', ''],
  ['0001-01-01T00:00:00Z', ''],
  ['Episode 1', ''],
  ['2024-01-01 25:00 pm', ''],
  ['2024-01-01 24:59', ''],
])('reads the date %j as %j', async (written, date) => {
  expect(await itemsOf(rss(`<pubDate>${written}</pubDate>`))).toMatchObject([{ date }]);
});
