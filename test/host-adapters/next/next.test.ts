import { renderToStaticMarkup } from 'react-dom/server';
import { createEngine, definePlugin } from 'tagloom';
import { actionRoute, cmsProxy, SmartContent } from 'tagloom/next';
import { describe, expect, it } from 'vitest';
import { serve } from '../../support/server.js';
import { answering, stderr } from '../shared/hosts.js';

const engine = createEngine({
  plugins: {
    show: ({ data, url, nonce }) => `${data.name} ${url.search} ${nonce}`,
    cookie: definePlugin({
      private: true,
      render: ({ request }) => request.headers.get('cookie'),
      action: ({ url }, { clientAddress }) => new Response(`${url} ${clientAddress}`),
    }),
  },
});

describe('SmartContent', () => {
  const markup = async (props) => renderToStaticMarkup(await SmartContent({ engine, ...props }));

  it.each(['/a?b', 'https://site.test/a?b'])('renders a field at %s into an element', async (url) => {
    const props = { html: '<p><show/></p>', data: { name: '<Ada>' }, url, nonce: 'n0' };
    expect(await markup({ ...props, as: 'article', className: 'post' })).toBe(
      '<article class="post"><p>&lt;Ada&gt; ?b n0</p></article>',
    );
  });

  it('takes an empty field', async () => {
    expect(await markup({ html: null })).toBe('<div></div>');
  });

  it('runs private tags only with headers, since the route may be static', async () => {
    expect(await markup({ html: '<cookie/>' })).toBe('<div><!-- tagloom: cookie failed --></div>');
    expect(await markup({ html: '<cookie/>', headers: new Headers({ cookie: 'a=1' }) })).toBe('<div>a=1</div>');
  });
});

describe('cmsProxy', () => {
  it.each(['/_next/static/a.js', '/_tagloom/cookie'])('leaves %s to Next', async (path) => {
    const cms = await serve(answering(''));
    expect(await cmsProxy(engine, { upstream: cms.url })(new Request(`http://site.test${path}`))).toBeUndefined();
  });

  it('passes on no header that Next would obey', async () => {
    const cms = await serve(answering('', { 'x-middleware-rewrite': '/admin', 'x-kept': '1' }));
    const { headers } = await cmsProxy(engine, { upstream: cms.url })(new Request('http://site.test/'));
    expect([headers.get('x-middleware-rewrite'), headers.get('x-kept')]).toEqual([null, '1']);
  });

  it('answers 504 when the CMS keeps silent', async () => {
    const logged = stderr();
    const cms = await serve(() => {});
    const response = await cmsProxy(engine, { upstream: cms.url, timeout: 50 })(new Request('http://site.test/'));
    expect([response.status, logged()]).toEqual([504, expect.stringContaining('said nothing for 50 ms')]);
  });

  it.each([undefined, 'cms.test', 'http://user:secret@cms.test'])('refuses the upstream %s', (upstream) => {
    expect(() => cmsProxy(engine, { upstream })).toThrow(/^upstream (?!.*secret)/);
  });
});

describe('actionRoute', () => {
  const route = actionRoute(engine);

  it("uses the visitor's Host, not the one in Next's URL", async () => {
    const headers = { host: 'site.test', 'x-forwarded-for': '192.0.2.1' };
    const response = await route(new Request('http://localhost:3000/_tagloom/cookie', { headers }));
    expect(await response.text()).toBe('http://site.test/_tagloom/cookie 192.0.2.1');
  });

  it('answers 404 where no action is', async () => {
    expect((await route(new Request('http://site.test/_tagloom/show'))).status).toBe(404);
  });
});
