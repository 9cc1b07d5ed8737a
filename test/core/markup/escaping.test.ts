import { runInNewContext } from 'node:vm';
import { html, json, raw } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { cases } from '../../support/cases.js';
import { failed, inChunks, setUp, throughStream } from '../../support/engine.js';

const keep = ({ data }) => html`<script>got = ${json(data.x)}</script><style>${raw(data.css ?? '')}</style>${data.x}`;
const options = { plugins: { ...templateTags, keep }, syntaxes: ['angle', 'bracket'] };
const { engine } = setUp(options);
const inLet = (body) => `[let name="a" be="1"]${body}[/let]`;

cases(
  "a slot in a page can't move the end of other markup",
  options,
  [
    `<a title="{{ 'x">y' }}</a><a title=" onfocus=ran=1 z">z</a>`,
    `<a title={{ 'x>' }} onfocus=ran=1 <b>`,
    `{{ '<a title="' }}<img onerror=ran=1>">`,
    '<{{? b }}img onerror=ran=1>',
    '<a o{{? b }}nfocus=ran=1>',
    '<!-- -{{? b }}-><img onerror=ran=1> -->',
    '<style></sty{{? b }}le><img onerror=ran=1></style>',
    `[comment]<a title="{{ '">' }}<a title=">[/comment]<img onerror=ran=1>">[/comment]`,
    '<textarea>[comment]</textarea>[/comment]<a title="</textarea><img onerror=ran=1>">',
  ]
    .map((body) => [inLet(body), failed('let')])
    .concat([
      [inLet(`<a title="{{ a | default: 'x>' }}" id={{ a }}>{{ a < 2 }}</a>`), '<a title="1" id="1">true</a>'],
      [inLet('<textarea>[if test=a]{{ a }}[/if]</textarea>'), '<textarea>1</textarea>'],
    ]),
);

cases('output never joins a < before it', options, [
  ['1 <[say text="img onerror=ran=1 " /]', '1 <<!---->img onerror=ran=1 '],
  ['<<comment>x</comment>img>', '<<!---->img>'],
  ['[if test=true]<[/if]/b>[verbatim]<[/verbatim]b>', '<<!---->/b><<!---->b>'],
  ['<<p>[block /]</p><[say text=1 /]', '<⟨block⟩<1'],
  [
    inLet('<[say text=img /][if test=a]<[/if]b><title></tit[say text=le /]></title>'),
    '&lt;img&lt;b><title>&lt;/title></title>',
  ],
  ['<a title="a<b"><script>a<b</script>'],
]);

it('nor does stripping make an element', () => {
  expect(engine.strip('<[solo]img onerror=ran=1>')).toBe('<<!---->img onerror=ran=1>');
});

cases('a tag that holds half of other markup is text', options, [
  [`[solo a='<a title="']<img onerror=ran=1>">`],
  ['[solo a="<!--"]<img onerror=ran=1>-->'],
  ['[solo a="<style>"]<img onerror=ran=1></style>'],
  [`[solo a="<a href='x'>y</a> 1<b"]`, "⟨solo a=<a href='x'>y</a> 1<b⟩"],
]);

cases("no tag counts in SVG's scripts and styles", options, [
  [
    '<svg><script><solo>[solo]<g>[solo]</g></script><style>[solo]</style>[solo]</svg>',
    '<svg><script><solo>[solo]<g>[solo]</g></script><style>[solo]</style>⟨solo⟩</svg>',
  ],
  ['<svg><script/>[solo]<script></svg>[solo]', '<svg><script/>⟨solo⟩<script></svg>⟨solo⟩'],
]);

describe('json in a script', () => {
  const render = (code, x) => engine.compile(`<script>${code.replace('X', '{{ x | json }}')}</script>`).render({ x });

  it.each([
    's = "X"',
    's = `X`',
    's = `$\u007b1}X`',
    's = /X/',
    's = /[/]X/',
    '/* X */',
    '// X',
    String.raw`s = "\"X"`,
  ])('is refused in %s', (code) => expect(render(code, 'a')).rejects.toThrow(/can't be escaped inside .* in a script/));

  it.each([
    'got = X',
    "got = JSON.parse('X')",
    '`$\u007b(got = X)}`',
    '/* " */ /"/; 4 / 2; "\'"; // "\n got = X',
    'i = 1; i++ / 2; got = X',
  ])('is data in %s', async (code) => {
    const window = {};
    runInNewContext((await render(code, '+(ran=1)+`*/')).slice(8, -9), window);
    expect(window).toMatchObject({ got: '+(ran=1)+`*/' });
  });
});

it.each([
  ['<meta content="0;url={{ x }}" http-equiv="refresh">', 'javascript:ran=1', 'about:invalid'],
  ['<meta content="{{ x }}" http-equiv="refresh">', "1, URL = 'data:text/html,a'", 'about:invalid'],
  ['<meta content="0;url={{ x }}" http-equiv="refresh">', '/next', '0;url=/next'],
  ['<meta content="{{ x }}" name="description">', '3 tips: tea', '3 tips: tea'],
  ['<img srcset="a.png 1x,{{ x }} 2x">', 'javascript:ran=1', 'about:invalid'],
  ['<img srcset="{{ x }}">', '/w_1,c:fill/a.png 1x,/b.png 2x', '/w_1,c:fill/a.png 1x,/b.png 2x'],
])('%s with %s', async (source, x, value) => {
  expect(/"(.*?)"/.exec(await engine.compile(source).render({ x }))[1]).toBe(value);
});

describe('a page in a legacy encoding', () => {
  it.each([
    ['windows-1252', '', 'Łódź 🙂'],
    ['shift_jis', '', '表示¥\\'],
    ['iso-2022-jp', '\x1b$B$"\x1b(J', '";ran=1//~あ'],
  ])('%s gives a script its data', async (charset, start, x) => {
    const page = Buffer.from(`<meta charset="${charset}">${start}<keep/>\\`, 'latin1');
    const bytes = Buffer.from(await engine.render(page, { data: { x } }));
    const text = new TextDecoder(charset).decode(bytes);
    const window = {};
    runInNewContext(/<script>(.*)<\/script>/.exec(text)[1], window);
    expect(window).toEqual({ got: x });
    expect(text.at(-1)).toBe(start ? '¥' : '\\');
    expect(await throughStream(engine, inChunks(page, 1), { data: { x } })).toEqual(bytes);
  });

  it('gives a style its characters', async () => {
    const bytes = await engine.render(Buffer.from('<keep/>'), {
      charset: 'latin1',
      data: { x: 'Ł', css: 'a{content:"Ł"}' },
    });
    expect(String(Buffer.from(bytes))).toContain('<style>a{content:"\\141 "}</style>&#321;');
  });

  it('keeps the bytes of an unlabelled body, also beside slots', async () => {
    const page = Buffer.from(
      '<let name="a" be="\'\xc3\xa9\'">caf\xe9 <i title="\xe8{{ a }}"><solo b="\xff"></let>',
      'latin1',
    );
    const output = Buffer.from(await engine.render(page)).toString('latin1');
    expect(output).toBe(
      `caf\xe9 <i title="\xe8\xc3\xa9">${Buffer.from('⟨solo b=').toString('latin1')}\xff${Buffer.from('⟩').toString('latin1')}`,
    );
  });
});

describe('the date filter', () => {
  const iso = (x) => engine.compile("{{ x | date: 'iso' }}").render({ x });

  it.each([
    '04.03.2024',
    '04/03/2024',
    '4-3-2024',
    'Room 2024',
    'Room 4, 2024',
    '2024-02-30',
    '2024-13-01',
    '2024-03-04 25:00',
    '4 March 2024 10:00 IST',
  ])('refuses %s', (text) => expect(iso(text)).rejects.toThrow('is not a date'));

  it.each([
    ['March 4, 2024', '2024-03-04T00:00:00.000Z'],
    ['Monday, 4th Mar. 2024 at 1:05 PM', '2024-03-04T13:05:00.000Z'],
    ['2024/3/4 10:00', '2024-03-04T10:00:00.000Z'],
    ['2024-03', '2024-03-01T00:00:00.000Z'],
    ['2024-03-04T10:00:01.123456+01:30', '2024-03-04T08:30:01.123Z'],
    ['Mon, 04 Mar 2024 10:00:00 PST', '2024-03-04T18:00:00.000Z'],
    ['Mon Mar 04 2024 10:00:00 GMT+0100 (Central European Standard Time)', '2024-03-04T09:00:00.000Z'],
  ])('reads %s in any zone', async (text, expected) => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    onTestFinished(() => vi.unstubAllEnvs());
    expect(await iso(text)).toBe(expected);
  });
});

it('check warns of UTF-16 without a mark', () => {
  const page = '<p>Some text <solo></p>';
  expect(engine.check(Buffer.from(page, 'utf16le'))).toMatchObject([{ code: 'encoding', severity: 'warning' }]);
  expect(engine.check(Buffer.from(`\ufeff${page}`, 'utf16le'))).toEqual([]);
});

it.each(['12/31/2030', '31.12.2030', '31-12-2030'])('reads %s, whose day can be no month', async (day) => {
  const template = setUp().engine.compile('{{ day | date: "iso" }}');
  expect(await template.render({ day })).toBe('2030-12-31T00:00:00.000Z');
});
