import { html, once } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { describe, expect, it } from 'vitest';
import { expectEveryWay, failed, gate, setUp } from '../../support/engine.js';

const plugins = {
  ...templateTags,
  slow: { body: 'none', render: () => new Promise((resolve) => setTimeout(resolve, 1, 'slow')) },
  late: { body: 'none', render: () => Promise.reject(new Error('late')) },
  styled: { body: 'none', render: () => once('s', html`<style></style>`) },
};
const data = {
  yes: async () => true,
  name: '<Ada>',
  plan: 2,
  list: ['a', 'b', 'c'],
  object: { x: 1, y: 2 },
  map: new Map([['k', 'v']]),
  set: new Set([7]),
  async *stream() {
    yield* [1, 2];
  },
  *endless() {
    for (;;) yield 1;
  },
  falsy: [false, null, undefined, '', 0, []],
};

describe('in a page', () => {
  it.each([
    ['<value of="name | upper"><value of="missing">', `&lt;ADA&gt;${failed('value')}`],
    ['<if test="missing"><counter><elseif test="yes">b<else><counter></if><counter:total>', 'b0'],
    ['<if test="missing">a<elseif test="0">b<else>c</else></elseif></if>', 'c'],
    ['<if test="yes"><if test="0">a<else>b</if><else>c</if>', 'b'],
    ['<unless test="yes">a<else>b</unless><unless test="missing">c</unless>', 'bc'],
    ['<each of="falsy"><if test="item">T<else>F</if></each>', 'FFFFFF'],
    ['<case of="plan"> <when is="plan">x</when><when is="2">two</when><else>z</case>', 'two'],
    ['<case of="missing"><when is="">x<else>z</case>', 'z'],
    ['<if test="0">a<else if test="0">secret</if><if test="0">a<else>b<else>c</if>', failed('if').repeat(2)],
    ['<if test="0"/>secret</if>', failed('if')],
    ['<if test="yes">a<bold>b<else>secret</bold><comment><else></comment></if>', `a${failed('bold')}`],
    ['a<if test="yes">secret', `a${failed('if')}`],
    ['a<comment>secret<counter></comment><counter:total><comment>secret', `a0${failed('comment')}`],
    ['<if test="(">secret<else>other</if>', failed('if')],
    [
      '<each of="list" as="x">{{ loop.index }}{{ x }}<if test="loop.first">F</if><if test="loop.last">L</if><if test="loop.even">E</if> </each>',
      '1aF 2bE 3cL ',
    ],
    [
      '<each of="object">{{ loop.key }}={{ item }}</each><each of="map">{{ loop.key }}={{ item }}</each><each of="set">{{ item }}</each>',
      'x=1y=2k=v7',
    ],
    ['<each of="stream">{{ item }}{{ loop.last }}</each>', '1false2true'],
    ['<each of="object" as="a"><each of="set" as="b">{{ a }}{{ b }}{{ loop.odd }}</each></each>', '17true27true'],
    ['<each of="missing">x<empty>none {{ a }}</each><each of="name">x</each>', `none {{ a }}${failed('each')}`],
    ['<each of="list" as="key, item">x</each><let name="__proto__" be="1">x</let>', failed('each') + failed('let')],
    ['<each of="endless"></each>', failed('each')],
    ['<let name="x" be="name | lower">{{ x }}</let><value of="x | default: 0">', '&lt;ada&gt;0'],
    ['<try>a<slow></try><try>a<bold><boom/></bold><rescue>b</try><try>a<late><rescue>c</try>', 'aslowbc'],
    ['<try><try><boom/><rescue>a</try><rescue>b</try><try><try><boom/><rescue><late></try><rescue>c</try>', 'ac'],
    [
      '<try><publish to=a>lost</publish><styled><late></try><subscribe to=a>none</subscribe><styled>',
      'none<style></style>',
    ],
    [
      '<head><subscribe to=a>none</subscribe></head><publish to=a><slow></publish>x<publish to=a>2</publish><subscribe to="a"/>',
      '<head>slow2</head>xslow2',
    ],
    ['<bold><subscribe to="a"/></bold><styled><publish to=a><styled></publish>', '<b><style></style></b>'],
    [
      '<subscribe to="a"/><publish to=a>1<subscribe to=a>loop</subscribe><publish to=b>2</publish></publish><subscribe to="b"/>',
      '1loop2',
    ],
    ['<fragment name=a>a</fragment><fragment name=b hidden><boom/></fragment>', 'a'],
    ['<p>[if test=yes]</p><p>a</p><p>[else]</p><p>b</p><p>[/if]</p><p>[if test=yes]c[/if]</p>', '<p>a</p><p>c</p>'],
    ['[if test=&#8221;plan &gt; 1 and name != &#8216;x&#8217;&#8221;]a[/if]', 'a'],
  ])('%s', async (page, expected) => {
    const { engine } = setUp({ plugins, syntaxes: ['angle', 'bracket'], limits: { calls: 100 } });
    await expectEveryWay(engine, page, expected, { data });
  });

  it.each([
    ['brace', '{', '}'],
    ['bracket', '[', ']'],
    ['escaped', '&lt;', '&gt;'],
    ['comment', '<!-- ', ' -->'],
    [{ open: '{{', close: '}}' }, '{{ ', ' }}'],
  ])('works in %j', async (syntax, open, close) => {
    const page = '«each of="list"»«if test="loop.odd"»{{ item }}«else»-«/if»«/each»'
      .replaceAll('«', open)
      .replaceAll('»', close);
    expect(await setUp({ plugins, syntaxes: [syntax] }).engine.render(page, { data })).toBe('a-c');
  });
});

describe('try', () => {
  it("aborts the rest of its first part, and only warns, even under onError: 'throw'", async () => {
    const { plugin, calls } = gate();
    const { engine, diagnostics } = setUp({ plugins: { ...plugins, wait: plugin }, onError: 'throw' });
    expect(await engine.render('<try><wait><late><rescue>ok</try>')).toBe('ok');
    expect(calls[0].signal.aborted).toBe(true);
    expect(diagnostics).toMatchObject([{ severity: 'warning', tag: 'late' }]);
  });

  it('rescues a missing value and a value that never comes', async () => {
    const template = setUp({ plugins, timeout: 5 }).engine.compile(
      '<try>{{ missing }}<rescue>a</try><try>{{ never }}<rescue>b</try>',
    );
    expect(await template.render({ never: new Promise(() => {}) })).toBe('ab');
  });
});

describe('subscribe', () => {
  it('counts toward neither concurrency nor timeout', async () => {
    const nap = { timeout: 5000, render: () => new Promise((resolve) => setTimeout(resolve, 30, 'z')) };
    const { engine } = setUp({ plugins: { ...plugins, nap }, timeout: 10, limits: { concurrency: 1 } });
    expect(await engine.render('<subscribe to="a"/><subscribe to="a"/><publish to="a"><nap/></publish>')).toBe('zz');
  });

  it('stops waiting at its limit', async () => {
    const { engine, codes } = setUp({ plugins, limits: { subscribeBytes: 20 } });
    const filler = 'x'.repeat(30);
    await expectEveryWay(
      engine,
      `<subscribe to="a"/><publish to=a>1</publish>${filler}<publish to=a>2</publish>`,
      `1${filler}`,
    );
    expect(codes()[0]).toBe('limit');
  });

  it('reaches into the title of a template', async () => {
    const source = '<title><subscribe to="t">Site</subscribe></title><publish to="t">{{ name }}</publish>';
    expect(await setUp({ plugins }).engine.compile(source).render(data)).toBe('<title>&lt;Ada&gt;</title>');
  });
});

it('template.fragment gives a template of its own', async () => {
  const mail = setUp({ plugins })
    .engine.compile('<fragment name="subject" hidden>Hi {{ name }}</fragment>Body')
    .with(data);
  expect([await mail.render(), await mail.fragment('subject').render()]).toEqual(['Body', 'Hi &lt;Ada&gt;']);
  expect(() => mail.fragment('subjet')).toThrow('Did you mean "subject"?');
});
