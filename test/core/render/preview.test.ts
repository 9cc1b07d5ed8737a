import { EditorError } from 'tagloom';
import { embedframe, rssreader, templateTags, toc } from 'tagloom/plugins';
import { expect, it } from 'vitest';
import { expectEveryWay, setUp } from '../../support/engine.js';

const throwing = (error) => ({ body: 'none', render: () => Promise.reject(error) });
const told = new EditorError('no <such> product', { cause: new Error('password') });

const plugins = {
  embedframe,
  rssreader,
  toc,
  told: throwing(told),
  named: throwing(Object.assign(new Error('password'), { name: 'EditorError' })),
  wrapping: throwing(new Error('password', { cause: told })),
  ...templateTags,
  fussy: { body: 'none', inAttributes: true, render: (tag) => tag.warn('is <fussy>') ?? 'ok' },
};

it.each([
  ['<typed id="<x>">', '(Error: &lt;typed&gt; id=&quot;&lt;x&gt;&quot; is not a whole number of at least 1)'],
  ['<boom/>', '(Error: &lt;boom&gt; failed. The site&#39;s log says why.)'],
  ['<told>', '(Error: &lt;told&gt; failed: no &lt;such&gt; product)'],
  ['<named>', '(Error: &lt;named&gt; failed. The site&#39;s log says why.)'],
  ['<wrapping>', '(Error: &lt;wrapping&gt; failed. The site&#39;s log says why.)'],
  ['a<fussy>', 'a(Warning: &lt;fussy&gt; is &lt;fussy&gt;)ok'],
  [
    '<bold>a</echo>b</bold>',
    '<b>a(Warning: &lt;echo&gt; is closed here, but none is open. Remove the closer, or add the opener.)</echo>b</b>',
  ],
  ['<members></echo><boom/></members>', ''],
  ['<a title="[fussy][fussy a="]">', '<a title="ok[fussy a="]">'],
  ['<try><boom/><rescue>fine</try>', 'fine'],
])('a preview of %s', async (page, expected) => {
  const { engine } = setUp({ plugins, syntaxes: ['angle', 'bracket'] });
  const output = await engine.render(page, { preview: true });
  expect(output.replace(/<mark role="note"[^>]*><b>(.*?)<\/b>(.*?)<\/mark>/g, '($1$2)')).toBe(expected);
  await expectEveryWay(engine, page, output, { preview: true });
});

it.each([
  ['<embedframe src="http://example.com/">', 'src must start with https://'],
  ['<toc prefix="a b">', 'prefix is part of an id'],
  ['<rssreader url="/feed">', 'url is relative'],
  ['<rssreader url="http://127.0.0.1:9/feed">', 'The feed can&#39;t be reached'],
  ['<include src="a.html"/>', 'no template folder is set'],
  ['<let name="a" be="1">{{ a | picky }}</let>', 'no &lt;such&gt; product'],
])('a preview of %s tells the editor what is wrong, and no more', async (page, words) => {
  const picky = () => {
    throw told;
  };
  const { engine } = setUp({ plugins, filters: { picky } });
  const output = await engine.render(page, { preview: true });
  expect(output).toContain(words);
  expect(output).not.toMatch(/allowHosts|password/);
  expect(await engine.render(page)).not.toContain(words);
});

it("an EditorError's cause goes to the log", async () => {
  const { engine, diagnostics } = setUp({ plugins });
  await engine.render('<told>');
  expect(diagnostics).toMatchObject([{ message: '<told> failed: no <such> product (password)', cause: told }]);
});
