import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchBrowser, openPage } from '../support/browser.js';
import { readFiles, writeFiles } from '../support/command.js';
import { installPacked } from '../support/packed.js';

const CONFIG = `import glyphs from 'tagloom-plugin-glyphs';
import highlight from 'tagloom-plugin-highlight';
import markdown from 'tagloom-plugin-markdown';
import tabs from 'tagloom-plugin-tabs';
export default { plugins: { glyphs, highlight, markdown, tabs } };`;
const NAMES = ['highlight', 'glyphs', 'markdown', 'tabs'];

const examples = {};
let site;
let browser;

beforeAll(async () => {
  const packages = [];
  for (const name of NAMES) {
    examples[name] = await installPacked({ from: `examples/${name}` });
    packages.push(join(examples[name].dir, (await examples[name].npm(['pack'])).stdout.trim()));
  }
  site = await installPacked({ packages });
  writeFileSync(join(site.dir, 'tagloom.config.js'), CONFIG);
  browser = await launchBrowser();
});

afterAll(async () => {
  await browser?.close();
  for (const project of [site, ...Object.values(examples)]) project?.remove();
});

async function show(source, options) {
  writeFileSync(join(site.dir, 'page.html'), source);
  const { page } = await openPage(browser, options);
  await page.setContent(`<!doctype html>${(await site.tagloom(['render', 'page.html'])).stdout}`);
  return page;
}

describe.each(NAMES)('examples/%s', (name) => {
  it('passes its own tests against the packed package', async () => {
    expect((await examples[name].npm(['test'])).stdout).toMatch(/pass [1-9]/);
  });
});

describe('a site that installs them', () => {
  it('builds Markdown in tabs, with the files of the tabs', async () => {
    writeFiles(site.dir, { 'in/a.html': '<tabs><tabs:tab title="A"><markdown>*a*</markdown></tabs:tab></tabs>' });
    await site.tagloom(['build', 'in', 'out']);
    const built = readFiles(join(site.dir, 'out'));
    expect(built['a.html']).toContain('<em>a</em>');
    expect(built[/src="\/(.*?)"/.exec(built['a.html'])[1]]).toContain('customElements.define');
  });

  it('shows code in the colours of its mode', async () => {
    const colours = [];
    for (const colorScheme of ['light', 'dark']) {
      const page = await show('<p><highlight lang="js">const a = "<b>";</highlight></p>', { colorScheme });
      expect(await page.locator('pre').textContent()).toBe('const a = "<b>";');
      for (const part of ['code', '.hljs-keyword']) {
        colours.push(await page.locator(part).evaluate((element) => getComputedStyle(element).color));
      }
    }
    expect(new Set(colours).size).toBe(4);
  });

  it("sets glyphs at their true sizes, on the text's baseline", async () => {
    const tags = ['g', '.', 'T'].map((text) => `<glyphs text="${text}">`).join('');
    const page = await show(`<p style="font-size:100px"><i style="display:inline-block"></i>${tags}</p>`);
    const baseline = (await page.locator('i').evaluate((mark) => mark.getBoundingClientRect().toJSON())).bottom;
    const ink = (name) => page.getByRole('img', { name, exact: true }).locator('path').boundingBox();
    const [g, stop, capital] = [await ink('g'), await ink('.'), await ink('T')];
    const below = ({ y, height }) => y + height - baseline;
    expect(Math.abs(below(capital))).toBeLessThan(2);
    expect(Math.abs(below(stop))).toBeLessThan(3);
    expect(below(g)).toBeGreaterThan(20);
    expect(capital.height).toBeCloseTo(70, -1);
    expect(stop.height).toBeLessThan(20);
  });

  it('sets a line as wide as the browser does', async () => {
    const page = await show('<glyphs text="To AVAST, Yvonne." size="100">');
    const font = join(site.dir, 'node_modules/@fontsource/lora/files/lora-latin-400-normal.woff');
    const width = await page.evaluate(
      async (bytes) => {
        document.fonts.add(await new FontFace('Sample', Uint8Array.from(bytes)).load());
        const context = Object.assign(new OffscreenCanvas(1, 1).getContext('2d'), { font: '1000px Sample' });
        return Object.assign(context, { fontKerning: 'normal' }).measureText('To AVAST, Yvonne.').width / 10;
      },
      Array.from(readFileSync(font)),
    );
    expect((await page.locator('svg').boundingBox()).width).toBeCloseTo(width, 0);
  });
});
