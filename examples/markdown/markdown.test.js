import assert from 'node:assert/strict';
import { test } from 'node:test';
import { renderPlugin } from 'tagloom/testing';
import markdown from './markdown.js';

const render = async (page) => (await renderPlugin({ markdown, shout: () => 'RAN' }, page)).output;

test('it renders its example', async () => {
  assert.equal(
    await render(markdown.example),
    '<h2>Beans</h2>\n<p>Sow <strong>two</strong> seeds if <code>a&lt;b</code>.</p>\n',
  );
});

test('markup and tags in it are text, and later tags still run', async () => {
  assert.equal(
    await render('<markdown>`<script>` <shout/> <!--</markdown><shout/>'),
    '<p><code>&lt;script&gt;</code> &lt;shout/&gt; &lt;!--</p>\nRAN',
  );
});

test('it makes no link that runs a script', async () => {
  assert.doesNotMatch(await render('<markdown>[a](javascript:go()) <javascript:go()></markdown>'), /href/);
});

test('it drops the shared indent', async () => {
  assert.equal(
    await render('<markdown>\r\n    a\r\n\r\n        b\r\n  </markdown>'),
    '<p>a</p>\n<pre><code>b\n</code></pre>\n',
  );
});
