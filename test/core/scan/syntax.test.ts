import { html } from 'tagloom';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { expectEveryWay, failed, inChunks, setUp, throughStream } from '../../support/engine.js';
import contract from './syntax-cases.js';

const edges = [
  {
    group: 'angle, at the edges',
    cases: [
      ['<echo a=“x > y”>', '⟨echo a=x > y⟩'],
      ['<echo style=“<b>%title%</b>”/>', '⟨echo style=<b>%title%</b>⟩'],
      ['<solo a=“x> said “hi” <b>now</b>', '⟨solo a=“x⟩ said “hi” <b>now</b>'],
      ['<solo a="1"b="2"/c=3>', '⟨solo a=1 b=2 c=3⟩'],
      ['<solo a="1"">x<a href="y">', '⟨solo a=1⟩x<a href="y">'],
      ['<solo a="one\r\ntwo">', '⟨solo a=one\ntwo⟩'],
      ['<args https://example.test/a?b=1 /c/>', '⟨args https://example.test/a?b=1,/c⟩'],
      ['<svg><foreignObject><style><solo></style></foreignObject><![CDATA[ > <solo> ]]></svg>'],
      ['<div><svg><g></div><style><solo></style>'],
      ['<plaintext></plaintext><solo>'],
      ['<verbatim><verbatim><solo></verbatim></verbatim><solo>', '<verbatim><solo></verbatim>⟨solo⟩'],
      ['<bold><verbatim></bold><members></verbatim></bold>', '<b></bold><members></b>'],
      ['<verbatim>a<members>secret</members>b', 'ab'],
      ['<bold>a<members>secret</bold>b', `<b>a${failed('members')}</b>b`],
      ['a<members level="1>secret</members>', `a${failed('members')}`],
      ['<members:typo>secret</members>', failed('members:typo')],
      ['<pair/>', failed('pair')],
      ['<members/>a<members>b<members/>c</members>d', 'ad'],
      ['<members\u00a0a=1>secret</members><members&nbsp;>secret</members>', failed('members').repeat(2)],
      ['<block/><members<echo>', '⟨block⟩<members<echo>'],
      ['<members<p>secret</p></members> <members.x>', `${failed('members')} <members.x>`],
    ],
  },
  {
    group: 'paragraphs, at the edges',
    cases: [
      ['<p>&nbsp;<rule><br />\n<rule>\u00a0</p>', '⟨rule⟩⟨rule⟩'],
      ['<p><block> </block></p>', '⟨block| ⟩'],
      ['<p><block><p><rule></p><p>x</p></block></p>', '⟨block|⟨rule⟩<p>x</p>⟩'],
      ['<p><block>a</p><p>b</block></p>', '⟨block|<p>a</p><p>b</p>⟩'],
      ['<p><rule></rule></p><p></block></p><p> </p>', '⟨rule⟩</block><p> </p>'],
      ['<p><rule><p>x', '<p>⟨rule⟩<p>x'],
    ],
  },
  {
    group: 'text syntaxes, at the edges',
    syntaxes: ['bracket', 'brace', 'escaped'],
    cases: [
      ['[solo a="x” b=“y”]', '⟨solo a=x b=y⟩'],
      ['[solo a="x] [solo b="y"]', '[solo a="x] ⟨solo b=y⟩'],
      ['[solo a=“x] [solo b=“y”]', '[solo a=“x] ⟨solo b=y⟩'],
      ['[solo a=https://example.test/feed/ b=1]', '⟨solo a=https://example.test/feed/ b=1⟩'],
      [
        '[solo u=“<a href="https://a.test/long/path" rel="nofollow">a.test/lo…</a>”]',
        '⟨solo u=https://a.test/long/path⟩',
      ],
      ['[args <a href="https://a.test/?a=1&amp;b">https://a.test/?a=1&amp;b</a>]', '⟨args https://a.test/?a=1&b⟩'],
      [`[solo a="<a href='%link%'>%title%</a>"]`, "⟨solo a=<a href='%link%'>%title%</a>⟩"],
      [
        '[members only <b>please</b>] [members a="1]secret[/members]',
        `[members only <b>please</b>] ${failed('members')}`,
      ],
      ['[members next=/login/]secret[/members]', failed('members')],
      ['<p>[members</p><p>secret</p><p>[/members]</p>[members, all]', `<p>${failed('members')}</p>[members, all]`],
      ['[members]a [members, b] c[/members]d', 'd'],
      ['[[[solo]]] [[/echo]]', '[[solo]] [/echo]'],
      ['{{solo}} {{ solo }} {solo}', '{{solo}} {{ solo }} ⟨solo⟩'],
      ['&lt;solo a=&quot;&lt;a b=&quot;c&quot;d&gt;&quot;> &#60;solo&#62;', '⟨solo a=<a b="c"d>⟩ ⟨solo⟩'],
    ],
  },
  {
    group: 'own delimiters that look like markup, or are not ASCII',
    syntaxes: [
      { open: '<?', close: '?>' },
      { open: '«', close: '»' },
      { open: '<txp:', close: '>' },
      { open: '%', close: '%' },
    ],
    cases: [
      ['<?solo a=1 ?><?xml <?solo?> « solo » 5% %solo%', '⟨solo a=1⟩<?xml <?solo?> ⟨solo⟩ 5% ⟨solo⟩'],
      [
        '<p>text that the fast path would skip</p><txp:solo a="1" />',
        '<p>text that the fast path would skip</p>⟨solo a=1⟩',
      ],
    ],
  },
];

for (const { group, syntaxes, cases: rows } of [...contract, ...edges]) cases(group, { syntaxes }, rows);

describe('warnings', () => {
  it.each([
    ['</echo>', 'stray-closer'],
    ['[echo a="1]', 'malformed-tag'],
    ['<echo a="1', 'malformed-tag'],
    ['<verbatim>', 'unclosed-tag'],
    ['<solo a="1><p>text</p><a href="/x">', 'malformed-tag'],
    ['<solo a="<b>" b="1"c>', undefined],
    ['<typed id=1 sise=large>', 'unknown-attribute'],
    ['<verbatim></echo>[echo <b></verbatim> <typed id=1 word>', undefined],
  ])('%j gives %s', async (page, code) => {
    const { engine, diagnostics } = setUp({ syntaxes: ['angle', 'bracket'] });
    await engine.render(page);
    expect(diagnostics).toMatchObject(code ? [{ code, severity: 'warning', line: 1, column: 1 }] : []);
  });
});

it('places the warnings of a stream whose verbatim is never closed', async () => {
  const { engine, diagnostics } = setUp({ syntaxes: ['angle', 'bracket'], limits: { bodyBytes: 30 } });
  const page = `<verbatim>[verbatim]</echo>${'[verbatim]'.repeat(8)}`;
  await throughStream(engine, inChunks(Buffer.from(page), 1), { countsLines: true });
  expect(diagnostics.map(({ column, offset }) => column - offset)).toEqual(Array(11).fill(1));
});

describe('sections', () => {
  const tabs = {
    display: 'block',
    sections: ['tab'],
    render: ({ body, sections }) =>
      html`(${body}${sections.map((section) => html`|${section.attrs.title}:${section.body}`)})`,
  };
  it.each([
    ['<tabs>a<tab title=B>b<solo><tab title=C>c</tabs>', '(a|B:b⟨solo⟩|C:c)'],
    ['<tabs>a<tab title=B>b</tab><tab title=C>c</tab></tabs>', '(a|B:b|C:c)'],
    ['<tabs><tabs>a<tab title=I>b</tabs><tab title=O>c</tabs>', '((a|I:b)|O:c)'],
    ['<p><tabs></p><p>a</p><p><tab title=B></p><p>b</p><p></tabs></p>', '(<p>a</p>|B:<p>b</p>)'],
    ['<tab>outside</tab><tabs>[tab]</tabs>', '<tab>outside</tab>([tab])'],
  ])('%j', async (page, expected) => {
    await expectEveryWay(setUp({ plugins: { tabs }, syntaxes: ['angle', 'bracket'] }).engine, page, expected);
  });
});

describe('limits of the scanner', () => {
  const long = 'x'.repeat(100);
  it.each([
    [`<solo a="${long}"><solo>`, `<solo a="${long}">⟨solo⟩`, 'tag-too-long'],
    [`[solo a="${long}"][solo]`, `[solo a="${long}"]⟨solo⟩`, 'tag-too-long'],
    [`<img alt="${long}<solo>"><solo>`, `<img alt="${long}<solo>">⟨solo⟩`, undefined],
    [`<echo>${long}</echo>`, `⟨echo⟩${long}</echo>`, 'stray-closer'],
    [`<pair>${long}`, `${failed('pair')}${long}`, 'unclosed-tag'],
    [`a<members>${long}</members>b`, `a${failed('members')}`, 'unclosed-tag'],
  ])('%j', async (page, expected, code) => {
    const { engine, codes } = setUp({ syntaxes: ['angle', 'bracket'], limits: { tagBytes: 50, bodyBytes: 50 } });
    await expectEveryWay(engine, page, expected);
    expect(codes()[0]).toBe(code);
  });

  it('finds tags on both sides of every block of a large page', async () => {
    const unit = '<a href="x" title="<solo>">link</a><solo n=1><script>"<solo>"</script>';
    const page = unit.repeat(3000);
    expect(await setUp().engine.render(page)).toBe(unit.replace('<solo n=1>', '⟨solo n=1⟩').repeat(3000));
  });
});
