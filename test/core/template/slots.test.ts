import { fromTemplate, html, raw } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { describe, expect, it, vi } from 'vitest';
import { failed, setUp } from '../../support/engine.js';

const filters = { shout: (text, mark = '!') => `${text}${mark}`, later: async (text) => text };
const rows = async ({ body }) => [await body.render({ n: 1 }), await body.render({ n: 2 })];
const { engine } = setUp({
  plugins: { ...templateTags, rows },
  filters,
  syntaxes: ['angle', 'brace', { open: '{{<', close: '>}}' }],
});
const render = (source, data = {}, options = {}) => engine.compile(source, { name: 't.html' }).render(data, options);

const data = {
  user: { name: 'Ada <3', tags: ['a', 'b'], 'two words': 2 },
  n: 5,
  zero: 0,
  no: false,
  nothing: null,
  map: new Map([['k', 'v']]),
  when: new Date('2030-01-02T23:30:00Z'),
  lines: 'a<\r\nb',
};

describe('expressions', () => {
  it.each([
    ['user.name', 'Ada &lt;3'],
    ['user.tags[1]', 'b'],
    ['user.tags.0', 'a'],
    ['user["two words"]', '2'],
    ['map.k', 'v'],
    ['nothing', ''],
    ['no', 'false'],
    ['? no', ''],
    ['? user.age.years | upper', ''],
    ['n > 3 and n <= "5"', 'true'],
    ['not (zero or missing) and "yes"', 'yes'],
    ['user.tags | length == 2', 'true'],
    ['missing == null', 'true'],
    ['missing >= 0', 'false'],
    ['n &gt; 3&nbsp;and “curly”', 'curly'],
    ['"}} {{"', '}} {{'],
    ['missing | default: "none" | upper', 'NONE'],
    ['zero | default: 1', '0'],
    ['" A " | lower | trim', 'a'],
    ['"a👩‍👩‍👧é" | reverse', 'é👩‍👩‍👧a'],
    ['user.tags | reverse | join: "+"', 'b+a'],
    ['"👩‍👩‍👧👩‍👩‍👧x" | truncate: 2', '👩‍👩‍👧👩‍👩‍👧…'],
    ['"abc" | truncate: 3', 'abc'],
    ['"one e-mail, three" | words: 2, " …"', 'one e-mail, …'],
    ['"今日は晴れです" | words: 2', '今日は…'],
    ['lines | nl2br', 'a&lt;<br>\nb'],
    [`"a b&c'" | urlencode`, 'a%20b%26c%27'],
    ['user.tags | json', '["a","b"]'],
    ['when | date', 'Jan 2, 2030'],
    ['"Tue. Mar 5th, 2024 at 8:57 pm EST" | date: "iso"', '2024-03-06T01:57:00.000Z'],
    ['"4 März 2024 08:57 CET" | date: "iso"', '2024-03-04T07:57:00.000Z'],
    ['"Mon Mar 04 2024 08:57:03 GMT+0100 (Central European Time)" | date: "iso"', '2024-03-04T07:57:03.000Z'],
    ['"31/12/2030" | date: "iso"', '2030-12-31T00:00:00.000Z'],
    ['"March 2024" | date: "iso"', '2024-03-01T00:00:00.000Z'],
    ['when | date: "iso"', '2030-01-02T23:30:00.000Z'],
    ['1234.5 | number: 2', '1,234.50'],
    ['"0.25" | number: "percent"', '25%'],
    ['n | number: "EUR"', '€5.00'],
    ['"<" | later | shout: "?"', '&lt;?'],
  ])('{{ %s }}', async (expression, expected) => {
    expect(await render(`{{${expression}}}`, data)).toBe(expected);
  });

  it.each([
    'constructor',
    'user.constructor',
    'user.__proto__',
    'user.name.big',
    'user.tags.map',
    'markup.tail',
    'map.size',
  ])('%s is out of reach', async (path) => {
    expect(await render(`{{? ${path} }}`, { ...data, markup: html`x` })).toBe('');
  });

  it('follows the locale and the time zone, but shows a bare date as written', async () => {
    const source = '{{ when | date: "long" }} {{ 1234.5 | number }}';
    expect(await render(source, data, { locale: 'de', timeZone: 'Asia/Tokyo' })).toBe('3. Januar 2030 1.234,5');
    expect(await render('{{ "2030-01-02" | date }}', {}, { timeZone: 'America/Denver' })).toBe('Jan 2, 2030');
  });

  it('tells how long ago', async () => {
    vi.setSystemTime('2030-01-06T00:00:00Z');
    expect(await render('{{ when | timeago }}, {{ "2030-01-07" | timeago }}', data)).toBe('3 days ago, tomorrow');
    vi.useRealTimers();
  });
});

describe('places', () => {
  it.each([
    [
      '<a href="{{ js }}" title={{ user.name }} id="{{? no }}" aria-busy="{{ no }}">',
      '<a href="about:invalid" title="Ada &lt;3" aria-busy="false">',
    ],
    ['<i title="{{ missing | default: "a > b" }}"><solo></i>', '<i title="a &gt; b">⟨solo⟩</i>'],
    ['<title>{{ n }}<if test="n">{{ user.name }}</if><b></title><solo>', '<title>5Ada &lt;3<b></title>⟨solo⟩'],
    ['<script>go({{ user.name | json }})</script>', '<script>go("Ada \\u003c3")</script>'],
    ['$7.00 #fff $& {{ source }}', '$7.00 #fff $& {{ n }} &lt;solo&gt; $&amp;'],
    ['<verbatim>{{ n }} {{ </verbatim>{{n}}{solo}{{< solo >}}<comment>{{ ( }}</comment>', '{{ n }} {{ 5⟨solo⟩⟨solo⟩'],
    ['<solo a="{{ user.name }}" b=x{{ n }} c="{{? nothing }}">', '⟨solo a=Ada <3 b=x5⟩'],
    ['<typed id="{{ n }}" tags="{{ user.tags }}" wide="{{ no }}">', '[5,"small",false,["a","b"]]'],
    ['\ufeff<rows>{{ n }}{{ zero }} </rows>', '10 20 '],
  ])('%s', async (source, expected) => {
    expect(await render(source, { ...data, js: 'javascript:go()', source: '{{ n }} <solo> $&' })).toBe(expected);
  });

  it('in a page, slots see only what enclosing tags bind', async () => {
    const page =
      '{{ zero }}<if test="n">{{ zero }}</if><rows>{{ n }}{{? zero }}<value of="zero"></rows><rows>{{ zero }}</rows>';
    expect(await engine.render(page, { data })).toBe(`{{ zero }}{{ zero }}1020${failed('rows')}`);
  });
});

describe('values', () => {
  it('may be promises, functions, Html, templates or lists of these', async () => {
    const unused = vi.fn();
    const user = vi.fn(async () => ({ name: Promise.resolve('<') }));
    const list = [raw('<br>'), () => '&', Promise.resolve(engine.compile('<i>{{ n }}</i>').with({ n: 1 }))];
    expect(await render('{{ user.name }}<i title="{{ user.name }}">{{ list }}', { user, list, unused })).toBe(
      '&lt;<i title="&lt;"><br>&amp;<i>1</i>',
    );
    expect([user.mock.calls.length, unused.mock.calls.length]).toEqual([1, 0]);
  });

  it('with and map make new templates', async () => {
    const item = engine.compile('<li>{{ mark }}{{ name }}</li>').with({ mark: '*', name: '?' });
    const items = item.map([{ name: 'a' }, { name: 'b', mark: '-' }]);
    expect(await item.render()).toBe('<li>*?</li>');
    expect(await item.render({ name: 'x' })).toBe('<li>*x</li>');
    expect(await items.render()).toBe('<li>*a</li><li>-b</li>');
    expect(await render('<ul>{{ items }}</ul>', { items })).toBe('<ul><li>*a</li><li>-b</li></ul>');
    expect(await setUp({ plugins: { list: () => html`<ol>${items}</ol>` } }).engine.render('<list/>')).toBe(
      '<ol><li>*a</li><li>-b</li></ol>',
    );
  });

  it('a template that holds itself stops at the depth limit', async () => {
    const self = engine.compile('{{ self }}');
    await expect(self.render({ self })).rejects.toThrow('limits.depth');
  });
});

describe('errors name the template, line and column', () => {
  it.each([
    ['é\n é{{ a b }}', 't.html:2:3: "a b" needs an operator'],
    ['{{ a', 't.html:1:1: This {{ is never closed'],
    ['{{ }}', 'needs a value'],
    ['{{ a | uper }}', 'Did you mean "upper"?'],
    ['{{ a && b }}', 'Write and, or and not as words'],
    ['{{ a | truncate(3) }}', 'Write truncate: 3'],
    ['{{ a() }}', 'needs an operator'],
    [' <if test="a =">x</if>', 't.html:1:2:'],
    ['<if test="{{ a }}">x</if>', "A slot can't fill test"],
    ['<if test="a">x<elseif test="{{ a }}">y</if>', "A slot can't fill test"],
  ])('compile throws for %j', (source, message) => {
    expect(() => engine.compile(source, { name: 't.html' })).toThrow(message);
  });

  it.each([
    ['\n<b>{{ user.age }}', 't.html:2:4: "user.age" has no value'],
    ['{{ slow }}\n{{ slow.age }}', 't.html:2:1: "slow.age" has no value'],
    ['<i title="{{ broken }} {{ missing }}">', '"missing" has no value'],
    [' {{ broken }}', 't.html:1:2: lost'],
    ['<script>{{ n }}</script>', "t.html:1:9: A value can't be escaped"],
    ['{{ user }}', "An object can't be shown"],
    ['{{ "2024-02-30" | date }}', 'is not a date'],
    ['{{ "4.3.2024" | date }}', 'is not a date'],
    ['{{ "4 Mar 24" | date }}', 'is not a date'],
    ['{{ "Version 2024.1.2" | date }}', 'is not a date'],
    ['{{ "2024-03-04 08:57 xyz" | date }}', 'is not a date'],
    ['{{ "soon" | date }}', '"soon" is not a date'],
  ])('render rejects for %j', async (source, message) => {
    await expect(
      render(source, { ...data, slow: async () => 1, broken: () => Promise.reject(new Error('lost')) }),
    ).rejects.toThrow(message);
  });

  it('inside a tag, they fail that tag', async () => {
    const seen = [];
    const output = await render('a<bold>\n{{ missing }}</bold>b', {}, { onDiagnostic: (each) => seen.push(each) });
    expect(output).toBe(`a${failed('bold')}b`);
    expect(seen).toMatchObject([
      { code: 'missing-value', template: 't.html', message: expect.stringContaining('t.html:2:1') },
    ]);
  });
});

describe('fromTemplate', () => {
  const badge = fromTemplate(
    '<b class="{{? kindName }}"><if test="content">{{ content }}<else>{{ secret | default: "-" }}</if></b>',
  );

  it('gets attributes and the body, in any syntax, and nothing of the page', async () => {
    const own = setUp({ plugins: { ...templateTags, badge }, syntaxes: ['bracket'] }).engine;
    const page = '[badge kindName="a&quot;{{ b }}"]<i>[solo]{{ secret }}</i>[/badge][badge/]';
    expect(await own.render(page, { data: { secret: 's' } })).toBe(
      '<b class="a&quot;{{ b }}"><i>⟨solo⟩{{ secret }}</i></b><b>-</b>',
    );
  });

  it('takes declared attributes', async () => {
    const stars = fromTemplate('{{ n == 3 }}', { body: 'none', attrs: { n: { type: 'integer', default: 3 } } });
    expect(await setUp({ plugins: { stars } }).engine.render('<stars><stars n=x>')).toBe(`true${failed('stars')}`);
  });

  it('shows a syntax error when the engine is made', () => {
    expect(() => setUp({ plugins: { bad: fromTemplate('{{ (', { name: 'bad.html' }) } })).toThrow('bad.html:1:1');
  });
});
