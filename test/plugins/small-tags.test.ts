import { embedframe, query } from 'tagloom/plugins';
import { describe, expect, it } from 'vitest';
import { failed, setUp } from '../support/engine.js';

describe('embedframe', () => {
  const plugins = { embedframe, iframe: embedframe.only(['*.Video.test', 'maps.test']) };
  const { engine } = setUp({ plugins, syntaxes: ['angle', 'brace'] });

  it('writes a sandboxed, lazy, titled frame', async () => {
    expect(await engine.render('<p><embedframe src="https://a.test/?a=1&b" height=300px></p>')).toBe(
      '<iframe class="embedframe" src="https://a.test/?a=1&amp;b" title="Content from a.test" width="100%" height="300" loading="lazy" sandbox="allow-scripts allow-forms allow-popups allow-presentation" referrerpolicy="strict-origin-when-cross-origin" allowfullscreen></iframe>',
    );
  });

  it('lets listed hosts alone keep their origin', async () => {
    expect(await engine.render('{iframe url="https://www.video.test/1" title="A &quot;film"}')).toMatch(
      /title="A &quot;film".* allow-same-origin"/,
    );
  });

  it.each([
    ['embedframe', 'src="http://a.test/"'],
    ['embedframe', 'src="/own-page"'],
    ['embedframe', 'src="https://user:secret@a.test/"'],
    ['embedframe', 'src="https://a.test/" width="wide"'],
    ['iframe', 'src="https://evilvideo.test/"'],
    ['iframe', 'src="https://maps.test.evil.test/"'],
  ])('refuses {%s %s}', async (name, attributes) => {
    expect(await engine.render(`{${name} ${attributes}}`)).toBe(failed(name));
  });

  it('refuses a URL in place of a host', () => {
    expect(() => embedframe.only(['https://a.test/'])).toThrow('is not a host');
  });
});

it.each([
  ['https://site.test/?q=%3Csolo%3E+b&q=2', '&lt;solo&gt; b'],
  ['https://site.test/?q=', 'all'],
  ['//search?q=path', 'path'],
  [undefined, 'all'],
])('query on %s', async (url, expected) => {
  expect(await setUp({ plugins: { query } }).engine.render('<query name="q" default="all">', { url })).toBe(expected);
});
