import { createEngine, readAttr } from 'tagloom';
import { describe, expect, it } from 'vitest';
import { failed, setUp } from '../../support/engine.js';

const render = () => 'x';

describe('createEngine refuses', () => {
  it.each([
    [{ plugin: {} }, 'Did you mean "plugins"?'],
    [{ plugins: [render] }, 'must map tag names'],
    [{ plugins: { 'a b': render } }, 'Plugin "a b": A name is'],
    [{ plugins: { 'a-': render } }, 'A name is'],
    [{ plugins: { one: render, ONE: render } }, 'Names ignore case'],
    [{ plugins: { verbatim: render } }, 'built in'],
    [{ plugins: { video: render } }, 'standard element'],
    [{ plugins: { clipPath: render } }, 'standard element'],
    [{ plugins: { x: undefined } }, 'check its import'],
    [{ plugins: { x: {} } }, 'Give it a render function'],
    [{ plugins: { x: class {} } }, 'Give it a render function'],
    [{ plugins: { x: { render, atrs: {} } } }, 'Did you mean "attrs"?'],
    [{ plugins: { x: { render, body: 'never' } } }, "body must be 'none' or"],
    [{ plugins: { x: { render, guard: true, excerpt: 'body' } } }, "guard can't show"],
    [{ plugins: { x: { render, attrs: { a: { type: 'integr' } } } } }, 'Did you mean "integer"?'],
    [{ plugins: { x: { render, attrs: { a: { type: 'string', requierd: true } } } } }, 'Did you mean "required"?'],
    [{ plugins: { x: { render, attrs: { a: { type: 'integer', max: 3, default: 4 } } } } }, 'The default of'],
    [
      { plugins: { x: { render, attrs: { a: { type: 'url' }, b: { type: 'url', aliases: ['A'] } } } } },
      'Two attributes',
    ],
    [{ plugins: { x: { methods: { m: {} } } } }, 'needs a render function'],
    [{ plugins: { x: Object.assign(class {}, { methods: ['total'] }) } }, 'no such method'],
    [{ plugins: { x: Object.assign(class {}, { gaurd: true }) } }, 'If you meant "guard"'],
    [{ syntaxes: ['brackets'] }, 'is not a syntax'],
    [{ syntaxes: [{ open: '', close: '}' }] }, 'is not a syntax'],
    [{ timeout: 0 }, 'timeout must'],
    [{ onError: 'ignore' }, 'onError must'],
    [{ limits: { dept: 1 } }, 'Did you mean "depth"?'],
    [{ limits: { concurrency: 0 } }, 'limits.concurrency must'],
    [{ timeZone: 'Mars/Base' }, 'is unknown'],
    [{ providers: [{ token: 'a' }] }, 'providers[0] needs'],
    [{ actionPrefix: 'tags' }, 'actionPrefix must'],
  ])('%j', (options, message) => {
    expect(() => createEngine(options)).toThrow(message);
  });
});

it("takes a standard element's name in another syntax", async () => {
  const engine = createEngine({ plugins: { video: render }, syntaxes: ['angle', 'bracket'] });
  expect(await engine.render('<video></video>[video]')).toBe('<video></video>x');
});

describe('attribute types', () => {
  it.each([
    [{ type: 'number' }, '\u00a0–1.5e1 ', -15],
    [{ type: 'integer', oneOf: [1, 2] }, '2', 2],
    [{ type: 'boolean' }, 'Yes', true],
    [{ type: 'boolean' }, 'off', false],
    [{ type: 'url' }, ' ../a?b=1 ', '../a?b=1'],
    [{ type: 'list', oneOf: ['Red', 'Blue'] }, 'red,, BLUE ', ['Red', 'Blue']],
    [{ type: 'json' }, '{"a":[null]}', { a: [null] }],
    [{ type: 'string', max: 2 }, '🙂🙂', '🙂🙂'],
  ])('%j reads %j', (spec, text, value) => {
    expect(readAttr(spec, text)).toEqual(value);
  });

  it.each([
    [{ type: 'integer', min: 1, max: 100 }, 'five', 'is not a whole number from 1 to 100'],
    [{ type: 'integer' }, '9007199254740993', 'is not a whole number'],
    [{ type: 'number' }, '0x10', 'is not a number'],
    [{ type: 'number' }, '1,5', 'is not a number'],
    [{ type: 'number' }, '1e999', 'is not a number'],
    [{ type: 'boolean' }, 'maybe', 'is not true or false'],
    [{ type: 'url' }, 'java\nscript:go()', 'is not a relative URL'],
    [{ type: 'url' }, 'http://', 'is not a relative URL'],
    [{ type: 'list', max: 1 }, 'a,b', 'with at most 1 items'],
    [{ type: 'json' }, '{a}', 'is not JSON'],
  ])('%j refuses %j', (spec, text, message) => {
    expect(() => readAttr(spec, text)).toThrow(message);
  });
});

describe('declared attributes', () => {
  const attrs = {
    maxItems: { type: 'integer', default: '5', aliases: ['posts'] },
    wide: { type: 'boolean' },
    tags: { type: 'list', default: [] },
  };
  const seen = async (page, extra = {}) => {
    const given = [];
    const record = (tag) => {
      given.push(structuredClone(tag.attrs));
      tag.attrs.tags.push('changed');
    };
    const { engine, diagnostics } = setUp({ plugins: { x: { attrs, body: 'none', render: record, ...extra } } });
    await engine.render(page);
    return { given, messages: diagnostics.map(({ message }) => message) };
  };

  it('match in any case and by alias, and defaults are not shared', async () => {
    const { given } = await seen('<x MAXITEMS=1 wide="wide"><x posts=2><x posts="">');
    expect(given).toEqual([
      { maxItems: 1, wide: true, tags: [] },
      { maxItems: 2, tags: [] },
      { maxItems: 5, tags: [] },
    ]);
  });

  it('warn of an unknown one and suggest the nearest, unless extraAttrs', async () => {
    expect((await seen('<x wid=1>')).messages).toEqual(['<x> has no attribute "wid". Did you mean "wide"?']);
    expect(await seen('<x wid=1>', { extraAttrs: true })).toEqual({
      given: [{ wid: '1', maxItems: 5, tags: [] }],
      messages: [],
    });
  });

  it('say what a wrong one should be', async () => {
    expect((await seen('<x posts="five">')).messages).toEqual(['<x> posts="five" is not a whole number']);
  });
});

describe('methods', () => {
  it('inherit every field but attrs', async () => {
    const shop = {
      body: 'none',
      attrs: { id: { type: 'integer', required: true } },
      methods: { price: (tag) => tag.attrs.id, Wrap: { body: 'required', render: (tag) => [tag.method, tag.body] } },
    };
    const { engine } = setUp({ plugins: { shop } });
    expect(await engine.render('<shop:price id=x></shop:price><shop:wrap>!</SHOP:wrap><shop id=1>')).toBe(
      `xwrap!${failed('shop')}`,
    );
    expect(engine.tags.filter(({ name }) => name.startsWith('shop'))).toMatchObject([
      { name: 'shop:price', body: 'none', attrs: undefined },
      { name: 'shop:wrap', body: 'required' },
    ]);
  });

  it('on a class may have definitions, or be arrow functions', async () => {
    class Maths {
      static methods = { double: { attrs: { n: { type: 'number' } } } };
      render = () => 'maths';
      double(tag) {
        return tag.attrs.n + tag.attrs.n;
      }
    }
    expect(await setUp({ plugins: { maths: Maths } }).engine.render('<maths/><maths:double n=2 />')).toBe('maths4');
  });
});
