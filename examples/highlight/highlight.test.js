import assert from 'node:assert/strict';
import { test } from 'node:test';
import { renderPlugin } from 'tagloom/testing';
import highlight from './highlight.js';

const render = (page) => renderPlugin({ highlight, shout: () => 'RAN' }, page);
const codeOf = async (page) => /<code[^>]*>(.*)<\/code>/s.exec((await render(page)).output)[1];

test('it colours its example', async () => {
  assert.match(await codeOf(highlight.example), /^<span class="hljs-keyword">const<\/span> answer/);
});

test('it shows markup and tags as text', async () => {
  assert.equal(
    await codeOf('<highlight><b>&amp;</b><shout/></highlight>'),
    '&lt;b&gt;&amp;amp;&lt;/b&gt;&lt;shout/&gt;',
  );
});

test('it takes code that is no HTML', async () => {
  assert.equal(await codeOf('<highlight>a<b <script></highlight>'), 'a&lt;b &lt;script&gt;');
});

test('it decodes what an editor escaped, if told to', async () => {
  assert.equal(await codeOf('<highlight decode>a &lt; b &amp;&amp; c</highlight>'), 'a &lt; b &amp;&amp; c');
});

test('it drops outer blank lines and the shared indent', async () => {
  assert.equal(await codeOf('<highlight>\r\n  a\r\n\r\n    b\r\n</highlight>'), 'a\n\n  b');
  assert.equal(await codeOf('<highlight>\n</highlight>'), '');
});

test('it writes its style once', async () => {
  assert.equal((await render(highlight.example.repeat(2))).output.match(/<style/g).length, 1);
});

test('it names an unknown language', async () => {
  const { diagnostics } = await render('<highlight lang="klingon">a</highlight>');
  assert.match(diagnostics[0].message, /no language "klingon"/);
});
