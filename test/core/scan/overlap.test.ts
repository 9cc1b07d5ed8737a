import { html } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { describe, expect, it } from 'vitest';
import { cases } from '../../support/cases.js';
import { expectEveryWay, failed, setUp } from '../../support/engine.js';

const show = ({ body, data }) => (data.member ? body : 'JOIN');
const OPTIONS = {
  syntaxes: ['bracket', 'angle'],
  plugins: {
    ...templateTags,
    members: { guard: true, display: 'block', render: show },
    boxed: { guard: true, render: (tag) => html`<div>${show(tag)}</div>` },
    teaser: { guard: true, render: async ({ body }) => `${String(await body.render()).match(/\bS\d/g).length} more` },
    rendered: { guard: true, render: ({ body }) => body.render() },
    broken: { guard: true, render: () => Promise.reject(new Error('down')) },
  },
};

describe.each([
  ['<h2>A[members]S</h2><p>S[/members]B</p>', '<h2>AJOIN</h2><p>B</p>', '<h2>AS</h2><p>SB</p>'],
  [
    '<ul><li>A[members]S</li></ul><p>S</p><p>[/members]</p><p>B</p>',
    '<ul><li>AJOIN</li></ul><p>B</p>',
    '<ul><li>AS</li></ul><p>S</p><p>B</p>',
  ],
  [
    '<p>[members]</p><ol>\n<li>S[/members]</li>\n</ol>\n<p>B</p>',
    'JOIN\n<p>B</p>',
    '<ol>\n<li>S</li>\n</ol>\n<p>B</p>',
  ],
  [
    '[members]<table class="wide"><tr><td>S[/members]</td></tr><tr><td>B</td></tr></table>',
    'JOIN<table class="wide"><tr><td>B</td></tr></table>',
    '<table class="wide"><tr><td>S</td></tr><tr><td>B</td></tr></table>',
  ],
  [
    '[members]<h2 id="s" style="background: url(s.png)"><a href="/s" class="a&quot;b">S[/members]B</a></h2>',
    'JOIN<h2><a class="a&#34;b">B</a></h2>',
    '<h2 id="s" style="background: url(s.png)"><a href="/s" class="a&quot;b">SB</a></h2>',
  ],
  ['<p><b>[members]S[/members]</b></p>', '<p><b>JOIN</b></p>', '<p><b>S</b></p>'],
  ['<ul><li>A[members]S<li>S</ul><p>S[/members]B', '<ul><li>AJOIN</ul><p>B', '<ul><li>AS<li>S</ul><p>SB'],
  [
    '<h2>[if test="member"]S</h2><ul><li>S[else]</li></ul><p>Join[/if]</p>B',
    '<h2></h2><p>Join</p>B',
    '<h2>S</h2><ul><li>S</li></ul>B',
  ],
  [
    '<ul><li>A[boxed]S</li></ul><p>S[/boxed]B</p>',
    '<ul><li>A<div>JOIN</div></li></ul><p>B</p>',
    '<ul><li>A</li></ul><div><ul><li>S</li></ul><p>S</p></div><p>B</p>',
  ],
  ['<h2><members>S</h2><p>S</members>B</p>', '<h2>JOIN</h2><p>B</p>', '<h2>S</h2><p>SB</p>'],
])('%s', (page, guest, member) => {
  it('for a guest', () => expectEveryWay(setUp(OPTIONS).engine, page, guest, { data: { member: false } }));
  it('for a member', () => expectEveryWay(setUp(OPTIONS).engine, page, member, { data: { member: true } }));
});

cases('a guard that overlaps elements', OPTIONS, [
  ['<h2>A[teaser]S1</h2><p>S2[/teaser]B</p>', '<h2>A</h2>2 more<p>B</p>'],
  ['<h2>A[rendered]B</h2><p>C[/rendered]D</p>', '<h2>AB</h2><p>CD</p>'],
  ['<h2>A[broken]S</h2><p>S[/broken]B</p>', `<h2>A${failed('broken')}</h2><p>B</p>`],
  ['<svg>[members]<path/>[/members]<text>A</text></svg>', '<svg>JOIN<text>A</text></svg>'],
  ['<h2>A[comment]S</h2><p>S[/comment]B</p>', '<h2>A</h2><p>B</p>'],
  ['[let name="x" be="0"]<h2>A[if test="x"]S</h2><p>S[/if]B</p>[/let]', '<h2>A</h2><p>B</p>'],
]);

cases('a condition around markup alone is left as it is written', OPTIONS, [
  ['[if test="false"]<a href="/">[/if]A[if test="false"]</a>[/if]', 'A'],
  ['<if test="true"><div class="a">A<else><div class="b">B</if></div>', '<div class="a">A</div>'],
]);

cases('a guard that is dropped outside every region', { ...OPTIONS, within: '.post' }, [
  ['<h2>A[members]S</h2><ul><li>S[/members]</li></ul><p>B</p>', '<h2>A</h2><p>B</p>'],
]);

it('strip keeps the page well formed', () => {
  expect(setUp(OPTIONS).engine.strip('<h2>A[members]S</h2><p>S[/members]B</p>')).toBe('<h2>A</h2><p>B</p>');
});

const marks = '\u200b\u200b\u200b\u200b\u200c\ufeff\u200d\u2062\u{1d173}'.repeat(120);

cases('formatting is no part of a tag', { syntaxes: ['bracket', 'escaped', 'angle'], plugins: templateTags }, [
  ['[<b>solo</b>] [so<span style="color: red">lo a=1</span>] &lt;<i>solo</i>&gt;', '⟨solo⟩ ⟨solo a=1⟩ ⟨solo⟩'],
  ['[solo a="very <strong>big</strong> day"]', '⟨solo a=very big day⟩'],
  ['<b>Note: [solo</b> a=1] B', '<b>Note: </b>⟨solo a=1⟩ B'],
  ['A [solo <em class="x">a=1] B</em>', 'A ⟨solo a=1⟩<em class="x"> B</em>'],
  ['A<b>[</b>members]S[/<b>members</b>]B', 'A<b></b>B'],
  ['A[<b>members</b>]S', `A${failed('members')}`],
  ['A[<b>members</b> a="]S[/members]B', `A${failed('members')}B`],
  [
    '[solo before="<b>" after="</b>"] [solo a="&lt;b&gt;x"] <solo a="<b>x</b>">',
    '⟨solo before=<b> after=</b>⟩ ⟨solo a=<b>x⟩ ⟨solo a=<b>x</b>⟩',
  ],
  ['[<a href="/">members</a>] [<b>other</b>] [comment by <b>Ada</b>] <code>[<b>solo</b>]</code>'],
  [`[solo a='<q title="<b onclick=x>">y</q>']z`, '⟨solo a=<q title="">y</q>⟩<b>z'],
  ['A[<!-- -->members<!-- -->]S[/members]B', 'AB'],
]);

cases('formatting outside every region', { syntaxes: ['bracket'], within: '.post' }, [
  ['<p>A[<b>members</b>]S[/<b>members</b>]B [<b>solo</b>]</p>', '<p>AB [<b>solo</b>]</p>'],
]);

cases('a guard with a space before its name needs its closer', { syntaxes: ['bracket'], plugins: templateTags }, [
  ['A[ members ]S[&nbsp;/members ]B', 'AB'],
  ['A[ if test="true" ]yes[ else ]S[ / if ]B', 'AyesB'],
  ['A [ members ] and [ solo ] and [ else ] B'],
  ['[if test="true"]A [ if test="x" ] B[/if]', 'A [ if test="x" ] B'],
]);

cases("a preview's marks are no part of a tag", { syntaxes: ['bracket', 'angle'] }, [
  [`[${marks}so${marks}lo${marks} a${marks}=${marks}"1${marks}2" b=3${marks}4]`, '⟨solo a=12 b=34⟩'],
  [`A[mem${marks}bers]S[/${marks}members]B${marks}`, `AB${marks}`],
  [`<solo a="1${marks}">`, '⟨solo a=1⟩'],
  [`<p>[rule]${marks}</p>`, '⟨rule⟩'],
  ['[solo a="می\u200cخواهم" b="👩\u200d👩\u200d👧\u200d👦"]', '⟨solo a=می\u200cخواهم b=👩\u200d👩\u200d👧\u200d👦⟩'],
]);

it('reads JSON whose quotes an editor has curled, and keeps curled quotes in valid JSON', async () => {
  const json = { body: 'none', attrs: { of: { type: 'json' } }, render: ({ attrs }) => attrs.of.a };
  const { engine } = setUp({ syntaxes: ['bracket'], plugins: { json } });
  expect(await engine.render(`[json of=’{“a”:”x”}’] [json of='{"a":"“y”"}']`)).toBe('x “y”');
});
