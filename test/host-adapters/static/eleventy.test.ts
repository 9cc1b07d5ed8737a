import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { linkedFolder, readFiles, runNode, startNode } from '../../support/command.js';
import { ELEVENTY, ELEVENTY_MODULE } from '../../support/eleventy.js';

const project = (files, options = '', setup = '') =>
  linkedFolder({
    'eleventy.config.mjs': `import { createEngine, html } from 'tagloom'; import { eleventyPlugin } from 'tagloom/static';
      import { HtmlBasePlugin, IdAttributePlugin } from '${ELEVENTY_MODULE}';
      const engine = createEngine({
        syntaxes: ['angle', 'bracket'],
        plugins: { here: ({ url, data, attrs }) => [attrs.say, data.path, url].join(' '), mine: { private: true, render() {} },
          shop: () => html\`<h2>Our shop</h2><a href="/shop/">&lt;here/&gt;</a>\` },
      });
      export default (config) => {
        ${setup}
        config.addPlugin(eleventyPlugin(engine, { origin: 'https://example.test', data: (page) => page, ${options} }));
      };`,
    ...files,
  });

describe('eleventyPlugin', () => {
  it('renders Markdown and layouts, and leaves other output alone', async () => {
    const cwd = project({
      '_includes/base.liquid': '<h1><here say="layout"/></h1>{{ content }}',
      'my post.md': '---\nlayout: base\n---\n[here say="two words"/]',
      'feed.liquid': '---\npermalink: feed.xml\n---\n<here/>',
      'draft.md': '---\npermalink: false\n---\n<mine/>',
    });
    expect(await runNode([ELEVENTY], { cwd })).toMatchObject({ code: 0, stderr: '' });
    const where = 'my post/index.html https://example.test/my%20post/';
    expect(readFiles(join(cwd, '_site'))).toEqual({
      'my post/index.html': `<h1>layout ${where}</h1><p>two words ${where}</p>\n`,
      'feed.xml': '<here/>',
    });
  });

  it.each([
    ['IdAttributePlugin', '<h2 id="our-shop">Our shop</h2><a href="/shop/">'],
    ['HtmlBasePlugin', '<h2>Our shop</h2><a href="/base/shop/">'],
  ])('runs before the posthtml pass of %s, which then sees its output', async (plugin, start) => {
    const cwd = project({ 'index.html': '<footer><shop/> Acme</footer>' }, '', `config.addPlugin(${plugin});`);
    expect(await runNode([ELEVENTY, '--pathprefix=base'], { cwd })).toMatchObject({ code: 0, stderr: '' });
    expect(readFiles(join(cwd, '_site'))).toEqual({ 'index.html': `<footer>${start}&lt;here/&gt;</a> Acme</footer>` });
  });

  it("otherwise runs after the site's own transforms", async () => {
    const cwd = project(
      { 'index.html': 'SHOP' },
      '',
      `config.addTransform('own', (page) => page.replace('SHOP', '<shop/>'));`,
    );
    await runNode([ELEVENTY], { cwd });
    expect(readFiles(join(cwd, '_site'))['index.html']).toContain('Our shop');
  });

  it.each([
    ['', 1],
    ['failOnError: false', 0],
  ])('reports a failed tag, and with {%s} exits %i', async (options, expected) => {
    const { code, stderr } = await runNode([ELEVENTY], { cwd: project({ 'index.html': '<mine/>' }, options) });
    expect(stderr).toContain('_site/index.html:1:1  error  <mine>');
    expect(code).toBe(expected);
  });

  it('goes on after a failed tag while it watches', async () => {
    const cwd = project({ 'index.html': '<mine/>' });
    await startNode([ELEVENTY, '--watch'], { cwd }).waitFor(/Watching/);
    expect(readFiles(join(cwd, '_site'))).toEqual({ 'index.html': '<!-- tagloom: mine failed -->' });
  });
});
