import { templateTags } from 'tagloom/plugins';
import { expect, it } from 'vitest';
import { cases as everyWay } from '../../support/cases.js';
import { expectEveryWay, failed, inChunks, setUp, throughStream } from '../../support/engine.js';

const post = (content) => `<div class="entry-content">${content}</div>`;
const comment = (content) => `<p class="comment">${content}</p>`;
const GUARD = '[members]SECRET[/members]';
const LOST = failed('members');
const BASE = { plugins: templateTags, syntaxes: ['angle', 'bracket', 'comment'] };
const engineWith = (options) => setUp({ ...BASE, ...options });
const cases = (title, options, rows) => everyWay(title, { ...BASE, ...options }, rows);

const deep = '<blockquote>'.repeat(1100);
const WITHIN = { within: '.entry-content' };

cases(
  'what comes before a region changes nothing in it',
  WITHIN,
  [
    '<div><code>x</div>',
    '<div><pre>x</div>',
    '<pre>',
    deep,
    deep + '</blockquote>'.repeat(1100),
    '[members a="',
    '[[',
  ].map((before) => [before + post(`${GUARD} [solo a="[1]"]`), before + post(' ⟨solo a=[1]⟩')]),
);

const FILL = 'Some words that make it worth the fast path. '.repeat(2);
const guardEndsAt = (before, after) => [
  `${before}[members]SECRET${after}end${FILL}`,
  `${before}${LOST}${after}end${FILL}`,
];

cases('an article or a sample without a tag in it changes nothing around it', {}, [
  guardEndsAt(`<main><article>${FILL}</article><code>${FILL}</CODE>`, '</main>'),
  guardEndsAt(`<article><article>${FILL}</article>${FILL}`, '</article>'),
  guardEndsAt(`<article><a title="</article>">${FILL}</a>`, '</article>'),
  guardEndsAt(`<article><script>"</article>"</script></pre>${FILL}`, '</article>'),
  guardEndsAt(`<article>${FILL.repeat(40)}`, '</article>'),
  [
    `<code>${FILL}</code>[solo]<pre>${FILL}[solo]</pre>${FILL}`,
    `<code>${FILL}</code>⟨solo⟩<pre>${FILL}[solo]</pre>${FILL}`,
  ],
]);

cases('a whole guard that cannot run is dropped', { within: '#main .entry-content' }, [
  [
    `<div id="main"><div>x</div></div>${post(`${GUARD} open`)}</div>`,
    `<div id="main"><div>x</div></div>${post(' open')}</div>`,
  ],
  [`<div id="main">${post(`a</div>${GUARD}`)}</div>end`, `<div id="main">${post('a</div>')}</div>end`],
  [`<div id="main">${post('[members]a</div>SECRET[/members]')}</div>end`, `<div id="main">${post('')}</div>end`],
  [`<div id="main">${post(`[members][members]</div>a[/members]SECRET[/members]b`)}`, `<div id="main">${post('b')}`],
  [`<div id="main">${post(`[members][if test=a]</div>a[/if]SECRET[/members]b`)}`, `<div id="main">${post('b')}`],
  [`<div id="main">${post(`[members]</div>${GUARD}SECRET[/members]b`)}`, `<div id="main">${post('b')}`],
  ['<p>[members role="x"] SECRET [/members ]</p>end', '<p></p>end'],
  ['<p><members role="x">SECRET</members><!-- members -->SECRET<!-- /members --></p>', '<p></p>'],
  ['<p>[if test=a]SECRET[else]SECRET[/if] [[members]SECRET[/members]</p>', '<p> [</p>'],
  ['<p>I typed [members] and [solo] and [/if] here</p>end'],
  ['<code>[members]a sample[/members]</code> [[members]another[/members]]'],
  [`<div id="main">${post('<code>[members]a sample[/members]</code>')}</div>`],
]);

cases('a guard in code is a sample only if that element is closed', {}, [
  [`<pre><code>${GUARD}</code></pre><pre><code>${GUARD}</pre><code>[members]</code> and <code>[/members]</code>`],
  [`<p><code>x</p>${GUARD}<code>y</code>`, '<p><code>x</p><code>y</code>'],
  [`<code>${GUARD}</pre>[solo]`, '<code></pre>⟨solo⟩'],
  [`<article><pre>${GUARD}[solo]</article>[solo]</pre>`, '<article><pre>[solo]</article>⟨solo⟩</pre>'],
  [`${'<code>'.repeat(300)}${GUARD}<code></code>`, `${'<code>'.repeat(300)}<code></code>`],
  ['[members]SECRET<code>[/members] open', ' open'],
  [`<code>${GUARD}<solo></code>`, `<code>${GUARD}⟨solo⟩</code>`],
]);

cases('a guard without its closer costs its region', WITHIN, [
  [
    `${post('<p>Open. [members] SECRET</p><div>SECRET</div>')}${post('[solo]')}End`,
    `${post(`<p>Open. ${LOST}`)}${post('⟨solo⟩')}End`,
  ],
  [`${post('[members] SECRET …')}${post(`${GUARD} Next`)}End`, `${post(LOST)}${post(' Next')}End`],
  [`${post('<article>[members]SECRET</article>SECRET')}End`, `${post(`<article>${LOST}`)}End`],
  [`${post('[if test=a]SECRET')}${post('[echo][else][/echo]')}`, `${post(failed('if'))}${post('⟨echo|[else]⟩')}`],
]);

cases('or else the article, main or body around it', {}, [
  [
    '<article><div><members></div><p>SECRET</p></article><article><solo></article>',
    `<article><div>${LOST}</article><article>⟨solo⟩</article>`,
  ],
  ['<main><members>SECRET<article>SECRET</article>SECRET</main>End', `<main>${LOST}</main>End`],
  ['<body><members>SECRET<script>"</body>"</script>SECRET</body></html>', `<body>${LOST}</body></html>`],
  ['<body><article><members>SECRET</body>SECRET</article>End', `<body><article>${LOST}</article>End`],
  ['<article><members>SECRET</article><article>SECRET</members>open</article>', '<article>open</article>'],
  ['<article><members><bold>SECRET</article>SECRET</bold>End', `<article>${LOST}End`],
  ['<main><article><members>SECRET</main>End', `<main><article>${LOST}</main>End`],
]);

cases('a guard that crosses another tag', {}, [
  ['a<bold>b<members>SECRET</bold>SECRET</members>c', 'ac'],
  ['a<bold><echo><members>SECRET</echo>SECRET</bold>SECRET</members>c', 'ac'],
  ['a<bold><members><members></bold></members>SECRET</members>c', 'ac'],
]);

cases('prose is no guard', {}, [
  ['<p>Bring a veil [if possible].</p><footer>End</footer>'],
  ['<p>In that [case] or [unless told otherwise].</p><!-- if logged in --><p>[if so]</p>End'],
  ['[if possible]SECRET[/if]End', `${failed('if')}End`],
  ['[if tset="member"]SECRET …', failed('if')],
  ['[if test="true"]Come [if possible], [solo].[else]No[/if] End', 'Come [if possible], ⟨solo⟩. End'],
  ['[if test="false"]SECRET [if possible] SECRET [if so] SECRET[/if] End', ' End'],
  ['[if test="true"]a[if admin]SECRET[/if]b[/if]', `a${failed('if')}b`],
]);

cases("visitors' text runs nothing, and hides no post", WITHIN, [
  [
    `${post('[let name="a" be="1"]')}${comment('[solo] {{ a }}')}${post('[/let]')}`,
    `${post(failed('let'))}${comment('[solo] {{ a }}')}${post('[/let]')}`,
  ],
  [
    `${comment('[members]')}${post('[solo]')}${comment('[/members]')}`,
    `${comment('[members]')}${post('⟨solo⟩')}${comment('[/members]')}`,
  ],
  [`${post('Come [if possible].')}${comment('[/if]')}`],
  [`<article>${post('<div>a')}</article>${comment('[solo]')}`],
  [`${post('[verbatim]')}${post('[solo][/verbatim]')}`, `${post('')}${post('⟨solo⟩[/verbatim]')}`],
]);

const long = 'SECRET '.repeat(10);
cases('past bodyBytes', { ...WITHIN, limits: { bodyBytes: 60 } }, [
  [`${post('a[members]SECRET')}${long}[/members]`, `<div class="entry-content">a${LOST}`],
  [`<p>[members]${long}[/members] b</p>${post('[solo]')}`, `<p>${post('⟨solo⟩')}`],
  [post(`[if possible]${long}`)],
]);

it('only warns of a guard outside every region, since a visitor may have typed it', async () => {
  const { engine, diagnostics } = engineWith({ ...WITHIN, onError: 'throw' });
  expect(await engine.render(`a${GUARD}b[members][/if]`)).toBe('ab[members][/if]');
  expect(diagnostics).toMatchObject([{ code: 'misplaced-guard', severity: 'warning', tag: 'members', column: 2 }]);
});

it('warns of prose that reads as a guard', async () => {
  const { engine, diagnostics } = engineWith({ onError: 'throw' });
  await engine.render('Come [if possible].');
  expect(diagnostics).toMatchObject([{ code: 'unclosed-tag', severity: 'warning', column: 6 }]);
});

it("doesn't keep the source of a tag that holds a dropped guard", async () => {
  const { engine } = engineWith({ onError: 'keep' });
  expect(await engine.render(`<boom><code>${GUARD}</boom>`)).toBe(failed('boom'));
});

it('takes within from a render, check, find and strip too', async () => {
  const { engine } = engineWith(WITHIN);
  const field = `${GUARD}[solo]<main>[echo a=1 /]</main>`;
  await expectEveryWay(engine, field, '⟨solo⟩<main>⟨echo a=1⟩</main>', { within: false });
  await expectEveryWay(engine, field, '[solo]<main>⟨echo a=1⟩</main>', { within: ['main'] });
  expect(engine.find(field, { within: 'main' }).map(({ name }) => name)).toEqual(['echo']);
  expect(engine.strip(field, { within: false })).toBe('<main></main>');
  expect(engine.strip(field)).toBe('[solo]<main>[echo a=1 /]</main>');
  expect(engine.check(field, { within: false })).toEqual([]);
  await expect(engine.render(field, { within: 'a > b' })).rejects.toThrow(/^within /);
});

it('finds a class among entities, and in a tag that a chunk or a block cuts', async () => {
  const { engine } = engineWith(WITHIN);
  const page =
    `${'<p class="content">[solo]</p>'.repeat(1129)}<div CLASS="a&#x20;entry&#45;content">[echo/]</div>`.repeat(3);
  const expected = page.replaceAll('[echo/]', '⟨echo⟩');
  expect(await engine.render(page)).toBe(expected);
  expect(String(await throughStream(engine, inChunks(Buffer.from(page), 1000)))).toBe(expected);
});
