import { createEngine } from 'tagloom';
import { expect, it } from 'vitest';
import { expectEveryWay } from '../../support/engine.js';

// [in] must run, and [out] must not.
const plugins = { in: { body: 'none', render: () => 'RAN' }, out: { body: 'none', render: () => 'RAN' } };

it.each([
  ['article', '[out]<out><ARTICLE>[in]<p><in></article>[out]'],
  ['.entry', '<div class="a entry">[in]<div>[in]</div>[in]</div>[out]<div class="entry-meta">[out]</div>'],
  ['#main, div.x[data-on="1"]', '<i id=main>[in]</i><p class=x data-on=1>[out]</p><div class=x data-on=1>[in]</div>'],
  [['main .body'], '<p class=body>[out]</p><main>[out]<div><p class=body>[in]</p></div></main>'],
  ['p.a', '<p class=a>[in]<p>[out]<p class=a>[in]<div>[out]</div>'],
  ['p.a', '<div><p class=a><b>[in]</div>[out]'],
  ['li.a', '<ul><li class=a>[in]<ul><li>[in]</ul>[in]<li>[out]<li class=a><p>[in]</ul>[out]'],
  ['.a', '<dl><dt class=a>[in]<dd>[out]<dd class=a>[in]<dt>[out]</dl>'],
  ['.a', '<table><tr><td class=a><div>[in]<td>[out]<td class=a>[in]<tr><td>[out]</table>'],
  ['.a', '<table><tr class=a><td>[in]<tr><td>[out]<tbody class=a><tr><td>[in]<tfoot><tr><td>[out]</table>'],
  ['.a', '<div class=a><table><tr><td></div>[in]</table>[in]</span></p>[in]</div>[out]'],
  ['.a', '<select><option class=a>[in]<option>[out]</select><h2 class=a>[in]</h3>[out]'],
  ['.a', '<img class=a>[out]<svg class=a />[out]<a class=a>[in]<a>[out]</a><b class=a><p>[in]</b>[out]'],
  ['.a', '<!-- <div class=a> -->[out]<script>"<div class=a>"</script>[out]<div class=a><!-- </div> -->[in]</div>'],
  ['.a p', '<div class=a></div>[out]<div class=a><p>[in]</p></div>'],
  ['section', '<i></i><svg><section>[in]</section>[out]</svg>'],
  ['head', '<head><in><body>[out]'],
  ['.a', `${'<font>'.repeat(2000)}<div class=a>[in]</div>[out]`],
])('within %j: %#', async (within, page) => {
  const engine = createEngine({ plugins, within, syntaxes: ['angle', 'bracket'] });
  await expectEveryWay(engine, page, page.replace(/\[in\]|<in>/g, 'RAN'));
});

it('does not apply to templates, or to what a plugin renders', async () => {
  const engine = createEngine({ within: 'main', plugins: { ...plugins, again: (tag) => tag.render('<in>') } });
  expect(await engine.compile('<in>').render()).toBe('RAN');
  expect(await engine.render('<main><again/></main>')).toBe('<main>RAN</main>');
});

it.each(['div > p', 'a:hover', '', 'a,', [], 5])('refuses %j', (within) => {
  expect(() => createEngine({ within })).toThrow(/^within /);
});
