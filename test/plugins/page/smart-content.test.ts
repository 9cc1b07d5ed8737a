import { createElement } from 'react';
import { fromComponent } from 'tagloom/next';
import { describe, expect, it } from 'vitest';
import { site } from '../../host-adapters/next/support.js';
import { brief, plugins } from './support.js';

const mark = fromComponent(({ children }) => createElement('mark', null, children));
const { show, diagnostics } = site({
  ...plugins,
  mark,
  late: { placeholder: () => '…', render: plugins.slow },
  open: fromComponent(({ children }) => createElement('aside', null, children), { guard: true }),
  closed: fromComponent(() => 'Closed.', { guard: true }),
});

describe.each([{}, { components: {} }, { defer: 0 }])('in SmartContent with %j', (props) => {
  it.each([
    [
      '[toc]<h2>A[footnote][mark]a[/mark][/footnote]</h2>[late]<h3>[mark]B[/mark]</h3>[/late]',
      '(A#h-a(B#h-b))<h2 id="h-a">A[1]</h2><h3 id="h-b"><mark>B</mark></h3>{1:<mark>a</mark>;}',
    ],
    ['[mark]a[footnote]b[/footnote][/mark]c', '<mark>a[1]</mark>c{1:b;}'],
    ['[toc][closed]<h2>S</h2>[footnote]S[/footnote][/closed][footnote]a[/footnote]', 'Closed.[1]{1:a;}'],
    ['[footnote]a[/footnote][open][footnote]b[/footnote][/open]', '[1]<aside>[1]{1:b;}</aside>{1:a;}'],
  ])('%s', async (field, expected) => {
    expect([brief(await show(field, props)), diagnostics]).toEqual([expected, []]);
  });
});

it('a deferred tag brings its own notes', async () => {
  const field = '[late ms=20][footnote]a[/footnote][/late][footnote]b[/footnote]';
  expect(brief(await show(field, { defer: 0 }))).toBe('[1]{1:a;}[1]{1:b;}');
});
