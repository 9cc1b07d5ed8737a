import { templateTags } from 'tagloom/plugins';
import { expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { setUp } from '../../support/engine.js';

const OPTIONS = {
  syntaxes: ['bracket', 'escaped'],
  onError: 'throw',
  plugins: {
    ...templateTags,
    year: { inAttributes: true, body: 'none', render: () => '</title>2030' },
    shown: { inAttributes: true, guard: true, render: ({ body }) => body },
  },
};
const title = (text) => `<title>${text}</title><p>Text`;
const meta = (text) => `<meta name="description" content="${text}"><p>Text`;
const jsonLd = (text) => `<script type="application/ld+json">{"a":["${text}"],"b":"\\/"}</script><p>Text`;

for (const within of [undefined, '.post']) {
  cases(
    `a guard hides its body in a copy, with within: ${within}`,
    { ...OPTIONS, within },
    [title, meta, jsonLd].flatMap((copy) =>
      [
        ['A [members]S[/members] B', 'A  B'],
        ['A [members]S and mo…', 'A '],
        ['A [members]S[/mem', 'A '],
        ['A [shown]S and mo…', 'A '],
        ['A [if test=&#8221;x&#8221;]S[else]S[members]S[/members]S[/if] B [members]S[/members] C', 'A  B  C'],
        ['A &lt;members&gt;S&lt;/members&gt; B <members>S</members> C', 'A  B  C'],
        ['A [ members ]S[ /members ] B', 'A  B'],
        ['Come [if possible], [solo] [[members]] [/members]'],
        ['https://a.example/?a[members]=1&b=2'],
      ].map(([text, expected = text]) => [copy(text), copy(expected)]),
    ),
  );
}

cases('in JSON-LD', OPTIONS, [
  [jsonLd('\\"A\\" [if test=\\"x\\"]S\\n[\\/if] é\\n'), jsonLd('\\"A\\"  \\u00e9\\n')],
  [jsonLd('A \\u003Cmembers\\u003ES\\u003C\\/members\\u003E <B'), jsonLd('A  \\u003cB')],
  [jsonLd('[members]S","B [/members]'), jsonLd('","B [/members]')],
  [jsonLd('<!--<script>","[members]--\\u003e -->'), jsonLd('\\u003c!--\\u003cscript>","')],
  [jsonLd('[year]')],
  [
    "<script TYPE='Application/LD+JSON; charset=utf-8'>[\"A[members]S",
    "<script TYPE='Application/LD+JSON; charset=utf-8'>[\"A",
  ],
]);

cases('programs and other attributes are no copies', OPTIONS, [
  ['<script>a = "[members]"; b = "[/members]"</script><script type="application/json">["[members]S"]</script>'],
  ['<input name="user[comment]" value="a [members]"><style>[members] {}</style>'],
]);

cases('a tag that runs in attributes runs in the title, as text', OPTIONS, [
  [title('[year] [solo] [shown]A[/shown]'), title('&lt;/title&gt;2030 [solo] A')],
  [title('[shown]A[members]S[/members][/shown]B'), title('B')],
  [title('</tit[members][/members]le><img>'), title('&lt;/title>&lt;img>')],
  [meta('[year][members]S'), meta('&lt;/title&gt;2030')],
]);

cases("outside every region, a visitor's words run no tag", { ...OPTIONS, within: '.post' }, [
  [`${title('[year] [shown]S[/shown]')}${meta('[year]')}`, `${title('[year] ')}${meta('[year]')}`],
  ['<title>[members]</title><p class="post">[solo][/members]', '<title></title><p class="post">⟨solo⟩[/members]'],
]);

it('keeps the bytes around a guard in a legacy encoding', async () => {
  const bytes = (text) => Buffer.from(`<meta charset="windows-1252">${title(text)}`, 'latin1');
  const output = await setUp(OPTIONS).engine.render(bytes('Café [members]S[/members] thé'));
  expect(Buffer.from(output)).toEqual(bytes('Café  thé'));
});
