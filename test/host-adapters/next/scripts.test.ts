import { definePlugin, html } from 'tagloom';
import { describe, expect, it } from 'vitest';
import { site } from './support.js';

const widget = definePlugin({ body: 'none', assets: { 'a.js': '', 'a.css': '' }, render: () => html`<x-a></x-a>` });
const { element, engine } = site({ widget });
const [, script] = /src="(.*?)"/.exec(await engine.render('[widget]'));

/** The scripts that the browser is told to load, once React has put the content in place. */
async function loadedFor(field, props) {
  const paths = [];
  JSON.stringify(await element(field, { nonce: 'n0', ...props }), (key, value) => {
    if (key === 'paths') paths.push(...value);
    return value;
  });
  return paths;
}

describe.each([{}, { components: {} }])('with the props %j, the browser loads', (props) => {
  it("a plugin's script, once", async () => {
    expect(await loadedFor('<p>[widget][widget]</p>', props)).toEqual([script]);
  });

  it.each([
    `src="${script}"`,
    `src="${script}" nonce="guess"`,
    `src="${script}/../../../../../uploads/a.js" nonce="n0"`,
    'src="/uploads/a.js" nonce="n0"',
    `src="//other.test${script}" nonce="n0"`,
  ])('no script with %s', async (attributes) => {
    expect(await loadedFor(`<script type="module" ${attributes}></script>`, props)).toEqual([]);
  });
});
