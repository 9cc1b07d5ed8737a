import { setTimeout as pause } from 'node:timers/promises';
import { html, json, once, raw } from 'tagloom';
import { describe, expect, it } from 'vitest';
import { expectEveryWay, setUp } from '../../support/engine.js';

const nasty = `<&>"'`;
const escaped = '&lt;&amp;&gt;&quot;&#39;';
const js = 'javascript:go()';

describe('escaping by place', () => {
  it.each([
    [html`<p>${nasty}</p>`, `<p>${escaped}</p>`],
    [html`${[0, null, false, undefined, html`<br>`]}`, '0<br>'],
    [html`<i a="${nasty}" b='x${nasty}' c=${'a b'} d=x${1}y>`, `<i a="${escaped}" b='x${escaped}' c="a b" d="x1y">`],
    [html`<i a="${null}" b=${false} c = '${undefined}' d="${''}" e="x${null}">`, '<i d="" e="x">'],
    [html`<i a="${null}"b="1" hidden c="${null}">`, '<i b="1" hidden>'],
    [html`<img src=${'a.png'}/>`, '<img src="a.png"/>'],
    [html`<i title="${html`<b class="x">${'&'}</b>`}">`, '<i title="&lt;b class=&quot;x&quot;&gt;&amp;&lt;/b&gt;">'],
    [
      html`<textarea>${'</textarea>'}</textarea><title><a href=${js}></title>`,
      `<textarea>&lt;/textarea&gt;</textarea><title><a href=${js}></title>`,
    ],
    [
      html`<!-- <a href=" -->${nasty}<script>"<i a='"</script>${nasty}`,
      `<!-- <a href=" -->${escaped}<script>"<i a='"</script>${escaped}`,
    ],
    [html`<input ${raw('checked')} ${false} value=${'a'}>`, '<input checked  value="a">'],
    [
      html`<script>f(${json({ a: '</script>\u2028' })})</script>`,
      '<script>f({"a":"\\u003c/script\\u003e\\u2028"})</script>',
    ],
    [
      html`<style>${raw('a>b{}')}</style><i onclick="${raw('f("a")')}">`,
      '<style>a>b{}</style><i onclick="f(&quot;a&quot;)">',
    ],
    [html`<i data-x="${json({ a: 1 })}">`, '<i data-x="{&quot;a&quot;:1}">'],
  ])('%#', (markup, expected) => {
    expect(String(markup)).toBe(expected);
  });
});

describe('URLs', () => {
  it.each([
    html`<a href="${js}">`,
    html`<a HREF=${' \u0001jAva\tscr\nipt:go()'}>`,
    html`<a href="${'java'}${'script:go()'}">`,
    html`<a href="java${'script:go()'}">`,
    html`<a href="javascript:${'go()'}">`,
    html`<a href="${'javascript'}&#58;go()">`,
    html`<a href="${html`${js}`}">`,
    html`<iframe src="${'data:text/html,x'}"></iframe>`,
    html`<iframe src="data:${'text/html,x'}"></iframe>`,
    html`<button formaction="${js}">`,
    html`<img srcset="a.png 1x, ${js} 2x">`,
    html`<svg><title><a xlink:href="${js}"></a></title></svg>`,
    html`<svg><set attributeName="href" to="${js}"/></svg>`,
  ])('blocks %s', (markup) => {
    expect(String(markup)).toContain('="about:invalid"');
  });

  it.each([
    [html`<a href="${'mailto:a@b.test'}">`, 'mailto:a@b.test'],
    [html`<a href="${'a/b:c'}">`, 'a/b:c'],
    [html`<a href="/go?to=${js}">`, `/go?to=${js}`],
    [html`<a href="sms:${123}">`, 'sms:123'],
    [html`<a href="${raw('ftp://a.test/')}">`, 'ftp://a.test/'],
    [html`<a href="data:image/png;base64,${'AA'}">`, 'data:image/png;base64,AA'],
  ])('keeps %s', (markup, url) => {
    expect(String(markup)).toBe(`<a href="${url}">`);
  });
});

describe('refusals', () => {
  it.each([
    [(x) => html`<script>${x}</script>`, '<script> element'],
    [(x) => html`<script><!--<script></script>${x}--></script>`, '<script> element'],
    [(x) => html`<script>${html`${x}`}</script>`, '<script> element'],
    [(x) => html`<style>${json(x)}</style>`, '<style> element'],
    [(x) => html`<i style="color:${x}">`, 'style attribute'],
    [(x) => html`<i ONCLICK=${x}>`, 'onclick attribute'],
    [(x) => html`<iframe srcdoc="${x}"></iframe>`, 'srcdoc attribute'],
    [(x) => html`<!-- ${x} -->`, 'comment'],
    [(x) => html`<${x}>`, 'tag or attribute name'],
    [(x) => html`</${x}>`, 'tag or attribute name'],
    [(x) => html`<h${x}>`, 'tag or attribute name'],
    [(x) => html`<i ${x}>`, 'tag or attribute name'],
    [(x) => html`<i ${raw('onclick')}="${x}">`, 'name is not written out'],
    [(x) => html`<title></tit${x}></title>`, 'tag or attribute name'],
    [(x) => html`<a href="${x}`, 'ends inside an attribute'],
    [(x) => html`${{ x }}`, "An object can't be shown"],
    [(x) => html(x), 'template tag'],
    [(x) => String(html`${Promise.resolve(x)}`), 'still waits'],
  ])('%s', (make, message) => {
    expect(() => make('x')).toThrow(message);
  });
});

it('waits for promises and bodies, wherever they are', async () => {
  const wrap = ({ body }) =>
    html`<a href="${Promise.resolve(js)}" id="${Promise.resolve(null)}" title="${body}">${Promise.resolve('<')}</a>`;
  const page = await setUp({ plugins: { wrap } }).engine.render('<wrap>"<echo/></wrap>');
  expect(page).toBe('<a href="about:invalid" title="&quot;⟨echo⟩">&lt;</a>');
});

describe('once', () => {
  const styled = async ({ attrs }) => {
    if (attrs.slow) await pause(2);
    return html`${once('style', html`<style></style>`)}x`;
  };
  const { engine } = setUp({ plugins: { styled, dropped: async ({ body }) => (await body.render()) && 'y' } });

  it.each([
    ['<styled slow=1 /><styled/>', '<style></style>xx'],
    ['<dropped><styled/></dropped><styled/>', 'y<style></style>x'],
    ['none', 'none'],
  ])('appears at its first place in %j, in each document', (page, expected) => expectEveryWay(engine, page, expected));

  it('is part of the string', () => {
    expect(String(html`${once('a', raw('<i>'))}${once('a', raw('<i>'))}`)).toBe('<i>');
  });
});
