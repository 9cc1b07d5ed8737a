import { createEngine, html } from 'tagloom';
import { webform } from 'tagloom/forms';
import { describe, expect, it } from 'vitest';
import { ACTION, captureLog, FIELDS, formData, site, URLENCODED } from './support.js';

const THANKS = 'webform-sent=apply#webform-apply-sent';
const SHOWN_THANKS = /<p class="webform-thanks"[^>]*tabindex="-1">/;

describe('the tag', () => {
  it('renders labelled inputs that post to the action', async () => {
    const page = await site({}, { actionPrefix: '/do' }).engine.render('<p><webform name="Apply"></p>');
    expect(page).toContain('<form method="post" action="/do/webform/apply" enctype="multipart/form-data"');
    expect(page).toMatch(
      /<label [^>]*for="webform-apply:name">Name .*<input type="text" id="webform-apply:name" name="name">/,
    );
    expect(page).not.toMatch(/^<p>/);
  });

  it('is the same for every visitor', async () => {
    const { engine } = site();
    const render = () => engine.render('<webform name="apply"/>', { shared: true, url: 'http://site.test/jobs' });
    expect(await render()).toContain('<form');
    expect(await render()).toBe(await render());
  });

  it('sends its script and style once, with the nonce, and keeps ids apart', async () => {
    const page = await site().engine.render('<webform name="apply"/><webform name="apply"/>', { nonce: 'n0' });
    expect(page.match(/<(script|style)[^>]*nonce="n0"/g)).toHaveLength(2);
    expect(page.match(/<(script|style)/g)).toHaveLength(2);
    const ids = page.match(/ id="[^"]+"/g);
    expect(ids).toEqual([...new Set(ids)]);
  });

  it("wraps an editor's inputs, and adds a button only if they have none", async () => {
    const { engine } = site({}, { plugins: { hello: () => 'Hello' } });
    const bare = await engine.render('<webform name="apply"><hello/> <input name="name"></webform>');
    expect(bare).toContain('Hello <input name="name"><div><button type="submit">Send</button>');
    expect(bare).not.toContain('name="cv"');
    expect(await engine.render('<webform name="apply"><button>Go</button></webform>')).not.toContain('type="submit"');
  });

  it('warns of an input that would not be stored', async () => {
    const messages = [];
    const source = '<webform name="apply"><input name="phone"><input type="hidden" name="x"></webform>';
    await site().engine.render(source, { onDiagnostic: ({ message }) => messages.push(message) });
    expect(messages).toEqual(['<webform> has no field "phone", so that input is not stored. Use one of: name, cv.']);
  });

  it('takes no limit from content, and no unknown form', () => {
    const messages = site().engine.check('<webform name="apply" maxBytes="9"/><webform name="nope"/>');
    expect(messages.map(({ code }) => code)).toEqual(['unknown-attribute', 'bad-attribute']);
  });

  it('speaks the language that it is given, for all forms or one', async () => {
    const fields = { cv: { type: 'file', label: 'Lebenslauf', maxBytes: 2_500_000 } };
    const messages = { lang: 'de', send: 'Senden', fileHint: 'Bis {size}.' };
    const tag = webform({ a: { fields }, b: { fields, messages: { send: 'Bewerben' } } }, { messages });
    const engine = createEngine({ plugins: { webform: tag } });
    expect(await engine.render('<webform name="a"/>')).toMatch(/Lebenslauf.*>Bis 2,5\sMB\.<.*>Senden</s);
    expect(await engine.render('<webform name="b"/>')).toMatch(/>Bis 2,5\sMB\.<.*>Bewerben</s);
  });
});

describe('success', () => {
  it.each([
    [{ referer: 'http://site.test/jobs' }, '', '/jobs?'],
    [{ referer: 'http://site.test/?p=12&q=a%20b&webform-sent=apply' }, '', '/?p=12&q=a%20b&'],
    [{ referer: 'https://outer.test/jobs', 'sec-fetch-site': 'same-origin' }, '', '/jobs?'],
    [{ referer: 'http://site.test/' }, '/jobs', '/jobs?'],
    [{ referer: ACTION }, '/jobs', '/jobs?'],
    [{}, '/求人', '/%E6%B1%82%E4%BA%BA?'],
    [{}, '/a\r\nSet-Cookie: x', '/aSet-Cookie:%20x?'],
    ...['//other.test/', '/\\other.test', '/.//other.test', '/\t/other.test', 'https://other.test/', ''].map((page) => [
      {},
      page,
      '/_tagloom/webform/apply?',
    ]),
    [{ referer: 'http://other.test/jobs' }, '', '/_tagloom/webform/apply?'],
    [{ referer: 'http://site.test//other.test/' }, '', '/_tagloom/webform/apply?'],
  ])('with %j and the page %j leads to %s', async (headers, _page, start) => {
    const response = await site().post(new URLSearchParams({ _page }), headers);
    expect([response.status, response.headers.get('location')]).toEqual([303, start + THANKS]);
  });

  it('is shown by the page that it leads to', async () => {
    const { engine } = site();
    const render = (query) => engine.render('<webform name="apply"/>', { url: `http://site.test/jobs${query}` });
    expect(await render(`?${THANKS}`)).toMatch(SHOWN_THANKS);
    expect(await render('')).not.toMatch(SHOWN_THANKS);
    expect(await render('?webform-sent=other')).not.toMatch(SHOWN_THANKS);
    expect(await (await engine.handle(new Request(`${ACTION}?${THANKS}`))).text()).toMatch(SHOWN_THANKS);
  });
});

describe('a post', () => {
  it.each([
    [{}, 303],
    [{ origin: 'http://site.test' }, 303],
    [{ origin: 'https://site.test' }, 303],
    [{ origin: 'https://outer.test', 'sec-fetch-site': 'same-origin' }, 303],
    [{ origin: 'null', 'sec-fetch-site': 'same-origin' }, 303],
    [{ origin: 'http://outer.test', host: 'outer.test' }, 303],
    [{ origin: 'http://outer.test', 'x-forwarded-host': 'Outer.test:80, inner' }, 303],
    [{ origin: 'https://listed.test' }, 303],
    [{ origin: 'http://other.test' }, 403],
    [{ origin: 'http://site.test:8080' }, 403],
    [{ origin: 'http://site.test.other.test' }, 403],
    [{ origin: 'null' }, 403],
    [{ 'sec-fetch-site': 'cross-site' }, 403],
    [{ origin: 'http://site.test', 'sec-fetch-site': 'cross-site' }, 403],
    [{ origin: 'http://blog.site.test', 'sec-fetch-site': 'same-site' }, 403],
  ])('with %j gets %i', async (headers, status) => {
    const { post, stored } = site({ origins: ['https://listed.test/'] });
    const response = await post('name=Planted', { ...URLENCODED, accept: 'text/html', ...headers });
    expect([response.status, (await stored()).length]).toEqual([status, status === 303 ? 1 : 0]);
    expect(await response.text()).not.toContain('Planted');
  });
});

describe('a refusal', () => {
  const fields = { ...FIELDS, email: { type: 'email' }, note: { type: 'text' } };
  const typed = '"></textarea><hello/> {{ title }} [hello]';
  const refused = (post) =>
    post(formData(['name', typed], ['note', `\n${typed}`], ['email', 'nope'], ['cv', new File(['x'], 'a')]));

  it('shows what was typed as text, inside the layout', async () => {
    const layout = '<title>{{ title }}</title><hello/><main>{{ content }}</main>';
    const options = { plugins: { hello: () => html`<h1>Jobs</h1>` }, syntaxes: ['angle', 'bracket'] };
    const response = await refused(site({ fields, layout }, options).post);
    const page = await response.text();
    const escaped = '&quot;&gt;&lt;/textarea&gt;&lt;hello/&gt; {{ title }} [hello]';
    expect([response.status, response.headers.get('cache-control')]).toEqual([422, 'no-store']);
    expect(response.headers.get('referrer-policy')).toBe('same-origin');
    expect(page).toMatch(/^<title>The form was not sent<\/title><h1>Jobs<\/h1><main><style/);
    expect(page).toContain(`value="${escaped}"`);
    expect(page).toContain(`>\n\r\n${escaped}</textarea>`);
    expect(page).toContain('aria-describedby="webform-apply:email:error" aria-invalid="true"');
    expect(page).toContain('Please choose your file again.');
  });

  it('does without a layout that fails', async () => {
    const log = captureLog();
    const response = await refused(site({ fields, layout: '{{ missing }}{{ content }}' }, { onError: 'throw' }).post);
    expect([response.status, log.length]).toEqual([422, 1]);
    expect(await response.text()).toMatch(/^<!doctype html>.*value="nope"/s);
  });
});

it.each([
  ['GET', '/apply', 200],
  ['PUT', '/apply', 405],
  ['POST', '/constructor', 404],
  ['POST', '/apply/more', 404],
  ['GET', '', 404],
  ['GET', '/script.js', 200],
])('%s %s gets %i', async (method, path, status) => {
  const response = await site().engine.handle(new Request(`http://site.test/_tagloom/webform${path}`, { method }));
  expect(response.status).toBe(status);
});
