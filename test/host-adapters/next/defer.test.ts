import { createElement as h, use } from 'react';
import { definePlugin, html, raw } from 'tagloom';
import { fromComponent } from 'tagloom/next';
import { describe, expect, it } from 'vitest';
import { gate, reading } from '../../support/http-client.js';
import { asClientReference, redirection, site, thrower } from './support.js';

const placeholder = () => html`<i>Wait</i>`;
const counter = fromComponent(() => h('output', null, 1), { body: 'none' });
const pause = () => new Promise((resolve) => setTimeout(resolve, 30));
/** A plugin that is sure to be deferred by `defer: 0`. */
const late = (render, fields) =>
  definePlugin({ placeholder, ...fields, render: (tag) => pause().then(() => render(tag)) });
const textOf = (stream) => reading(stream.pipeThrough(new TextDecoderStream()));

describe('defer', () => {
  it('sends the text first, and each slow tag when it is ready', async () => {
    const [first, second] = [gate(), gate()];
    const { stream } = site({
      first: definePlugin({ placeholder, render: () => first.opened }),
      second: fromComponent(async () => h('b', null, await second.opened), { placeholder }),
    });
    const page = textOf(await stream('<p>a [first] b [second] c</p>', { defer: 0 }));
    expect(await page.until('c</p>')).toMatch(/a .*<i>Wait<\/i>.* b .*<i>Wait<\/i>.* c/s);
    second.open('TWO');
    expect(await page.until('<b>TWO</b>')).not.toContain('ONE');
    first.open('ONE');
    expect(await page.rest()).toContain('ONE');
  });

  it("streams a slow tag in a component's body by itself", async () => {
    const slow = gate();
    const { stream } = site({
      box: fromComponent(({ children }) => h('aside', null, children)),
      slow: definePlugin({ placeholder, render: () => slow.opened }),
    });
    const page = textOf(await stream('[box]a [slow] b[/box]', { defer: 0 }));
    expect(await page.until('</aside>')).toMatch(/<aside>a .*<i>Wait<\/i>.* b/s);
    slow.open('LATE');
    expect(await page.rest()).toContain('LATE');
  });

  it('waits for a tag that is quick enough, and for one with no placeholder', async () => {
    const { element } = site({ quick: late(() => 'a'), plain: () => pause().then(() => 'b') });
    expect((await element('[quick]', { defer: 20_000 })).props.children).toBe('a');
    expect((await element('[plain]', { defer: 0 })).props.children).toBe('b');
  });

  it('puts components and replaced elements in late output', async () => {
    const { show } = site({ counter, slow: late(({ body }) => html`<a href="/a">${body}</a>`) });
    const components = { a: ({ children }) => h('u', null, children) };
    expect(await show('[slow][counter][/slow]', { defer: 0, components })).toBe('<u><output>1</output></u>');
  });

  it.each([
    ['<p>a[slow]b</p>', '<ul><li>x', '<p>a<object><ul><li>x</li></ul></object>b</p>'],
    ['<div>[slow]b</div>', '</div><b>x', '<div><b>x</b>b</div>'],
    ['<table><tbody>[slow]</table>', '<td>x', '<table><tbody><tr><td>x</td></tr></tbody></table>'],
    ['<table><tbody>[slow]</table>', 'x', '<table><tbody><tr><td>x</td></tr></tbody></table>'],
  ])('fits late output into %s: %s', async (field, output, expected) => {
    expect(await site({ slow: late(() => raw(output), { placeholder: () => '' }) }).show(field, { defer: 0 })).toBe(
      expected,
    );
  });

  it.each([
    ['<p>a[block/]b</p>', '<p>a<object><div>x</div></object>b</p>'],
    ['<p>a[wide/]b</p>', '<p>a</p><div>x</div>b<p></p>'],
    ['<p>a[box]b[wide/][/box]c', '<p>a</p><aside>b<div>x</div></aside>c'],
  ])('leaves no late block directly in a paragraph: %s', async (field, expected) => {
    const Block = async () => pause().then(() => h('div', null, 'x'));
    const { show } = site({
      block: fromComponent(Block, { display: 'block', placeholder }),
      wide: fromComponent(Block, { display: 'block', placeholder: () => html`<div>Wait</div>` }),
      box: fromComponent(({ children }) => h('aside', null, children), { display: 'block' }),
    });
    expect(await show(field, { defer: 0 })).toBe(expected);
  });

  it.each([
    ['renders a slow one', (slow) => () => h(() => use(slow))],
    ['is async, and renders a slow one', (slow) => async () => h(() => use(slow))],
    ['gives a promise', (slow) => () => slow],
    ['waits with use()', (slow) => () => use(slow)],
    ['is a client component that waits', (slow) => asClientReference(() => use(slow))],
  ])('shows the placeholder of a component that %s', async (_, make) => {
    const slow = gate();
    const { stream } = site({ slow: fromComponent(make(slow.opened), { placeholder }) });
    const page = textOf(await stream('<p>a [slow] b</p>', { defer: 20_000 }));
    expect(await page.until('b</p>')).toContain('<i>Wait</i>');
    slow.open('LATE');
    expect(await page.rest()).toContain('LATE');
  });

  it('shows a component whose placeholder fails, and warns', async () => {
    const hello = fromComponent(() => 'Hello', { placeholder: thrower(new Error('no luck')) });
    const { show, diagnostics } = site({ hello });
    expect(await show('[hello]', { defer: 0 })).toBe('Hello');
    expect(diagnostics).toMatchObject([{ severity: 'warning', message: expect.stringContaining('no luck') }]);
  });

  it('shows the stand-in of a tag that fails late', async () => {
    const slow = late(() => Promise.reject(new Error('no luck')));
    const { show, diagnostics, reactErrors } = site({ slow }, { onError: () => 'Sorry' });
    expect(await show('a [slow] b', { defer: 0 })).toBe('a Sorry b');
    expect([diagnostics, reactErrors]).toMatchObject([[{ code: 'plugin-error' }], []]);
  });

  it('gives React a late redirect, for Next to follow in the browser', async () => {
    const error = redirection();
    const { show, reactErrors } = site({ slow: late(() => Promise.reject(error)) });
    await show('[slow]', { defer: 0 });
    expect(reactErrors).toEqual([error]);
  });

  it('shows nothing of a slow tag that a guard hides', async () => {
    const { show } = site({ slow: late(() => 'secret'), closed: fromComponent(() => 'Closed', { guard: true }) });
    expect(await show('[closed][slow][/closed]', { defer: 0 })).toBe('Closed');
  });
});
