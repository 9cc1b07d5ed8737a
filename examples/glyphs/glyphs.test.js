import assert from 'node:assert/strict';
import { test } from 'node:test';
import { renderPlugin } from 'tagloom/testing';
import glyphs, { Font } from './glyphs.js';

const render = (text, options) => renderPlugin({ glyphs }, `<glyphs text="${text}">`, options);

async function boxOf(text, options) {
  const [, top, width, height] = /viewBox="0 (\S+) (\S+) (\S+)"/.exec((await render(text, options)).output).map(Number);
  return { top, width, height };
}

test("every text gets the font's ascender and descender", async () => {
  for (const text of ['g', '.', 'T']) {
    const { top, height } = await boxOf(text);
    assert.deepEqual([top, height], [-1006, 1280]);
  }
});

test('glyphs keep their advances, and pairs are kerned', async () => {
  const [a, v, av, stop, stops] = await Promise.all(['A', 'V', 'AV', '.', '..'].map((text) => boxOf(text)));
  assert.ok(stop.width < a.width / 2);
  assert.equal(stops.width, 2 * stop.width);
  assert.ok(av.width < a.width + v.width);
});

test('a screen reader gets the text', async () => {
  assert.match(
    (await render('Salt &amp; &quot;pepper&quot;')).output,
    /role="img" aria-label="Salt &amp; &quot;pepper/,
  );
});

test('an accent typed apart joins its letter', async () => {
  assert.deepEqual(await boxOf('e\u0301'), await boxOf('é'));
});

test('a character that the font lacks is named', async () => {
  assert.match((await render('中')).diagnostics[0].message, /the font has no "中"/);
});

test('another font can be provided', async () => {
  const bold = new Font(new URL(import.meta.resolve('@fontsource/lora/files/lora-latin-700-normal.woff')));
  const providers = [{ token: Font, useValue: bold }];
  assert.ok((await boxOf('Bold', { providers })).width > (await boxOf('Bold')).width);
});
