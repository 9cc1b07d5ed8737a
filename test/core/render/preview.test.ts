import { templateTags } from 'tagloom/plugins';
import { expect, it } from 'vitest';
import { expectEveryWay, setUp } from '../../support/engine.js';

const plugins = {
  ...templateTags,
  fussy: { body: 'none', inAttributes: true, render: (tag) => tag.warn('is <fussy>') ?? 'ok' },
};

it.each([
  ['<typed id="<x>">', '(Error: &lt;typed&gt; id=&quot;&lt;x&gt;&quot; is not a whole number of at least 1)'],
  ['<boom/>', '(Error: &lt;boom&gt; failed. The site&#39;s log says why.)'],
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
