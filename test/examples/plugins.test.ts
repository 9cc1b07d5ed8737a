import { expect, it } from 'vitest';
import markdown from '../../examples/markdown/markdown.js';
import tabs from '../../examples/tabs/tabs.js';
import { brief, plugins } from '../plugins/page/support.js';
import { expectEveryWay, setUp } from '../support/engine.js';

const { engine, diagnostics } = setUp({ plugins: { ...plugins, tabs, markdown }, syntaxes: ['angle', 'bracket'] });

it('tabs give the same output in any chunking, inside and around slow tags', async () => {
  const page = (wrap) =>
    wrap(
      `<tabs open="B"><tabs:tab title="A">${wrap('é[tabs][tabs:tab title=C]c[/tabs:tab][/tabs]')}</tabs:tab><if test="true"><tabs:tab title="B">b</tabs:tab></if></tabs>`,
    );
  const output = await engine.render(page((inner) => inner));
  expect(output.match(/<link|data-(?:title="\w"|open)/g).join(' ')).toBe(
    '<link data-title="A" data-title="C" data-title="B" data-open',
  );
  await expectEveryWay(
    engine,
    page((inner) => `<slow>${inner}</slow>`),
    output,
  );
  expect(diagnostics).toEqual([]);
});

it('Markdown gives the same output in any chunking, inside slow tags, and a toc lists its headings', async () => {
  const page =
    '<toc><slow><markdown>## É `a<b`\n`<script>` [x](/y)</markdown></slow><flat>[markdown]*<!--*[/markdown]</flat><solo>';
  const output = await engine.render(page);
  expect(brief(output)).toBe(
    '(É a&lt;b#h-é-a-b)<h2 id="h-é-a-b">É <code>a&lt;b</code></h2>\n<p><code>&lt;script&gt;</code> <a href="/y">x</a></p>\n<p><em>&lt;!--</em></p>\n⟨solo⟩',
  );
  await expectEveryWay(engine, page, output);
});
