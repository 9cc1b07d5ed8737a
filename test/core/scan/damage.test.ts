import MarkdownIt from 'markdown-it';
import { marked } from 'marked';
import { templateTags } from 'tagloom/plugins';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { expectEveryWay, setUp } from '../../support/engine.js';

const shirt = {
  body: 'none',
  attrs: { size: { type: 'string', oneOf: ['extra large'] }, count: { type: 'integer' }, to: { type: 'url' } },
  render: ({ attrs }) => Object.values(attrs).join('|'),
};
const tabs = {
  display: 'block',
  sections: ['tab'],
  render: ({ body, sections }) => ['(', body, sections.map((section) => ['|', section.body]), ')'],
};
const rows = { display: 'block', slots: true, render: ({ body }) => body.render({ n: 1 }) };
const options = {
  syntaxes: [
    'angle',
    'bracket',
    { open: '{{%', close: '%}}' },
    { open: '{{<', close: '>}}' },
    { open: '<%', close: '%>' },
  ],
  plugins: { ...templateTags, shirt, tabs, rows },
};

cases('quotation marks of every locale', options, [
  ['[solo name=&nbsp;&raquo;Ada L&nbsp;&raquo;]', '⟨solo name=Ada L⟩'],
  ['[solo name=«\u202fAda L\u202f» n=&nbsp;&raquo;3&Prime;]', '⟨solo name=Ada L n=3⟩'],
  ['[solo name=&#187;Ada L&#187; b=»3″ c=«2» d=‹x y› e=」x y」]', '⟨solo name=Ada L b=3 c=2 d=x y e=x y⟩'],
  ['[solo name=’Ada L” b=’c d”] the dogs’ bowls]', '⟨solo name=Ada L b=c d⟩ the dogs’ bowls]'],
  ['[solo a="He said «tea» twice" b=“He said «tea» twice”]', '⟨solo a=He said «tea» twice b=He said «tea» twice⟩'],
  ['[solo a=»He said «tea» twice» b=“the dogs’ bowls”]', '⟨solo a=He said «tea» twice b=the dogs’ bowls⟩'],
  ['[solo separator=» n=1] and «more» text]', '⟨solo separator=» n=1⟩ and «more» text]'],
  ['[solo a=「東京」駅]', '⟨solo a=「東京」駅⟩'],
  ['<solo a=«b c»>', '⟨solo a=b c⟩'],
]);

cases('expressions whose marks were changed', options, [
  ["[if test=&#8221;&#8216;a&#8217; == &#8216;a'&#8221;]yes[else]no[/if]", 'yes'],
  ["[if test=”‘a' == ‘b’”]yes[else]no[/if]", 'no'],
  ['[value of=&#8221;missing | default: &#8216;none&#8217;&#8221;]', 'none'],
  ['[value of="missing | default: «\u00a0rien\u00a0»\u200b"]', 'rien'],
]);

cases('characters that no one sees', options, [
  ['[solo\u200b title="A"\u200e \u200bb="2" c\u2060="3"&ZeroWidthSpace;]', '⟨solo title=A b=2 c=3⟩'],
  ['[\u200bmembers]SECRET[/\ufeffmembers\u200b]', ''],
  ['<p>\u200b[block /]\ufeff</p>', '⟨block⟩'],
  ['[solo a="x\u200dy" b=می\u200cشود]', '⟨solo a=x\u200dy b=می\u200cشود⟩'],
  ['[shirt size="extra&nbsp;large" count=3\u200b to="\u200e/a"]', 'extra large|3|/a'],
]);

cases('habits from other engines', options, [
  [String.raw`{{% solo title="The \"best\" tea" %}}`, '⟨solo title=The "best" tea⟩'],
  [String.raw`[solo a="5\" nails" b='it\'s' c="\"x\""]`, `⟨solo a=5" nails b=it's c="x"⟩`],
  [
    String.raw`[solo dir="C:\tea\" n="2"] [solo dir="C:\"] 5" x]`,
    String.raw`⟨solo dir=C:\tea\ n=2⟩ ⟨solo dir=C:\⟩ 5" x]`,
  ],
  ['[args=#F00] [args="two words" more] [args=]', '⟨args #F00⟩ ⟨args two words,more⟩ ⟨args ⟩'],
  ['{{&lt; solo a=&quot;1&quot; &gt;}} &lt;% solo %&gt;', '⟨solo a=1⟩ &lt;% solo %&gt;'],
]);

cases('breaks, spans and half paragraphs around a block', options, [
  [
    '<p>[block]<br />\n[block n=1]A[/block]<br />\n[block n=2]B[/block]<br />\n[/block]</p>',
    '⟨block|⟨block n=1|A⟩⟨block n=2|B⟩⟩',
  ],
  ['<p class="a">[block]<br />\nA</p><p>B<br />\n[/block]</p>', '⟨block|<p class="a">A</p><p>B</p>⟩'],
  ['<p>[block]</p><p>A<br>[/block]</p>', '⟨block|<p>A</p>⟩'],
  ['<block><p>A</block></p>', '⟨block|<p>A</p>⟩'],
  ['<p>[block]<br>[block]<br>A</p><p>B<br>[/block]<br>[/block]</p>', '⟨block|⟨block|<p>A</p><p>B</p>⟩⟩'],
  ['<p>[tabs]<br>[tab]<br>A</p><p>[tab]B</p><p>C<br>[tab]</p><p>D[/tabs]</p>', '(|<p>A</p>|<p>B</p><p>C</p>|<p>D</p>)'],
  ['<p>[rows]{{ n }}</p><p>B[/rows]</p>', '<p>1</p><p>B</p>'],
  ['<p><span style="font-weight: 400;"><b>[block /]</b></span></p>', '⟨block⟩'],
  [
    '<p><i class="icon"></i>[block /]</p><p><span id="a">[block /]</span></p>',
    '<p><i class="icon"></i>⟨block⟩</p><p><span id="a">⟨block⟩</span></p>',
  ],
  ['<p>[block]A[/block] text</p><p>[block] text</p>', '<p>⟨block|A⟩ text</p><p>⟨block⟩ text</p>'],
  ['<p>[echo]<br />A<br />[/echo]</p>', '<p>⟨echo|<br />A<br />⟩</p>'],
]);

describe.each([
  ['marked', (text) => marked.parse(text)],
  ['markdown-it', (text) => new MarkdownIt({ html: true, linkify: true, typographer: true }).render(text)],
])('after %s', (_, markdown) => {
  it.each([
    ['[solo url="https://example.com/a"]', '<p>⟨solo url=https://example.com/a⟩</p>'],
    ['[solo url=https://example.com/a]', '<p>⟨solo url=https://example.com/a⟩</p>'],
    ['[solo url="https://example.com/a?b=1&c=2" n="3"]', '<p>⟨solo url=https://example.com/a?b=1&c=2 n=3⟩</p>'],
    ["[solo url='https://example.com/é' n=3]", '<p>⟨solo url=https://example.com/é n=3⟩</p>'],
    [
      '[solo title="See www.example.com now" to="a@example.com"]',
      '<p>⟨solo title=See www.example.com now to=a@example.com⟩</p>',
    ],
    [
      '[solo url="https://a.example/1 https://b.example/2"]',
      '<p>⟨solo url=https://a.example/1 https://b.example/2⟩</p>',
    ],
    ['{{< solo a="1" url="https://example.com/a" >}}', '<p>⟨solo a=1 url=https://example.com/a⟩</p>'],
    ['[block]\nA\n\nB\n[/block]', '⟨block|<p>A</p><p>B</p>⟩'],
    ['<block>\n\nA\n</block>', '⟨block|<p>A</p>⟩'],
    ['[greet:loud name="A"] <greet:loud name="A">', '<p>HI A &lt;greet:loud name=QAQ&gt;</p>'],
    ['`[solo]`', '<p><code>[solo]</code></p>'],
  ])('%s', async (text, expected) => {
    const { engine } = setUp(options);
    const page = markdown(text);
    const output = await engine.render(page);
    expect(output.replaceAll('\n', '').replace(/&quot;|[“”]/g, 'Q')).toBe(expected);
    await expectEveryWay(engine, page, output);
  });
});

it('warns once of a body that a plugin neither declares nor reads', async () => {
  const plugins = { year: () => 2030, maybe: { body: 'optional', render: () => '' }, ...templateTags };
  const { engine, diagnostics } = setUp({ plugins });
  const page =
    '<each of="two"><year> Tea Ltd</year></each><year> </year><maybe>a</maybe><bold>b</bold><members>c</members>';
  expect(await engine.render(page, { data: { two: [1, 2] } })).toBe('203020302030<b>b</b>');
  expect(diagnostics).toMatchObject([{ code: 'unused-body', severity: 'warning', tag: 'year', column: 16 }]);
});
