import { definePlugin, html } from 'tagloom';
import { actionRoute, fromComponent } from 'tagloom/next';
import { templateTags } from 'tagloom/plugins';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { redirection, site, thrower } from './support.js';

afterEach(() => vi.unstubAllEnvs());

describe("Next's control flow", () => {
  it.each([
    { digest: 'NEXT_REDIRECT;replace;/away;307;' },
    { digest: 'NEXT_HTTP_ERROR_FALLBACK;404' },
    { digest: 'DYNAMIC_SERVER_USAGE' },
    { digest: 'HANGING_PROMISE_REJECTION' },
    { code: 'NEXT_STATIC_GEN_BAILOUT' },
  ])('passes through a plugin, unreported: %j', async (marks) => {
    const error = Object.assign(new Error('control flow'), marks);
    const { element, diagnostics } = site({ leave: thrower(error) });
    await expect(element('a [leave] b')).rejects.toBe(error);
    expect(diagnostics).toEqual([]);
  });

  const error = redirection();
  const around = async ({ body }) => html`<b>${await body.render()}</b>`;

  it.each([
    ['an async plugin', async () => Promise.reject(error)],
    ['an error that wraps it', thrower(new Error('The query failed.', { cause: error }))],
    ['a component', fromComponent(thrower(error))],
    ['an async component', fromComponent(async () => Promise.reject(error))],
  ])('passes from %s through the tags around it', async (_, leave) => {
    const { show, diagnostics } = site({ ...templateTags, leave, around });
    await expect(show('<try><around><leave/></around><rescue>caught</try>')).rejects.toBe(error);
    expect(diagnostics).toEqual([]);
  });

  it('passes through an action', async () => {
    const { engine, diagnostics } = site({ login: definePlugin({ action: thrower(error) }) });
    await expect(actionRoute(engine)(new Request('http://site.test/_tagloom/login'))).rejects.toBe(error);
    expect(diagnostics).toEqual([]);
  });

  it('is not seen in an ordinary error with a digest, or one that is its own cause', async () => {
    const ordinary = Object.assign(new Error('no luck'), { digest: '12345' });
    ordinary.cause = ordinary;
    expect(await site({ broken: thrower(ordinary) }).show('[broken]')).toBe('<!-- tagloom: broken failed -->');
  });
});

it("renders a component without the crypto.getRandomValues that Next's cacheComponents watches", async () => {
  const watched = Object.assign(crypto, { getRandomValues: thrower(new Error('unstable value')) });
  onTestFinished(() => void delete watched.getRandomValues);
  expect(await site({ hello: fromComponent(() => 'Hello') }).show('[hello]')).toBe('Hello');
});

describe('keepLastGood', () => {
  const broken = thrower(new Error('the feed is down'));
  const plugins = {
    ...templateTags,
    broken,
    component: fromComponent(broken),
    hangs: definePlugin({ timeout: 30, placeholder: () => 'Wait', render: () => new Promise(() => {}) }),
    typed: definePlugin({ attrs: { posts: { type: 'integer' } }, render: () => '' }),
  };
  beforeEach(() => void vi.stubEnv('NODE_ENV', 'production'));

  it.each(['[broken]', '[component]', '[hangs]'])('reports the failure of %s, and then throws', async (field) => {
    const { show, diagnostics } = site(plugins);
    await expect(show(field, { keepLastGood: true, defer: 0 })).rejects.toThrow(/keeps the last good page, since/);
    expect(diagnostics).toMatchObject([{ severity: 'error' }]);
  });

  it.each([
    ["for an editor's mistake", '[typed posts=five]', {}, {}],
    ['for a failure that <try> handles', '<try><broken/><rescue></try>', {}, {}],
    ['unless it is asked to', '[broken]', { keepLastGood: undefined }, {}],
    ['in a dynamic route', '[broken]', { headers: new Headers() }, {}],
    ['in a build', '[broken]', {}, { NEXT_PHASE: 'phase-production-build' }],
    ['in development', '[broken]', {}, { NODE_ENV: 'development' }],
  ])("doesn't throw %s", async (_, field, props, env) => {
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    expect(await site(plugins).show(`${field}text`, { keepLastGood: true, ...props })).toMatch(/text$/);
  });
});

describe('within', () => {
  const plugins = { hello: () => 'Hello', members: definePlugin({ guard: true, render: () => 'Join us' }) };
  const field = '[hello] [members]secret[/members]';

  it("is the engine's unless it is set", async () => {
    const { show } = site(plugins, { within: '.post' });
    expect(await show('<p class="post">[hello]</p>[hello]')).toBe('<p class="post">Hello</p>[hello]');
    expect(await show('<p class="post">[hello]</p><q>[hello]</q>', { within: 'q' })).toBe(
      '<p class="post">[hello]</p><q>Hello</q>',
    );
    expect(await show(field, { within: false })).toBe('Hello Join us');
  });

  it("hides a guard's body in a field that has no region", async () => {
    expect(await site(plugins, { within: '.post' }).show(field)).not.toContain('secret');
  });

  it('tells a developer why no tag ran', async () => {
    vi.stubEnv('NODE_ENV', 'development');
    const { show, diagnostics } = site(plugins, { within: '.post' });
    await show('No tag here');
    await show('[hello]', { within: '.other' });
    expect(diagnostics).toEqual([]);
    await show('[hello]');
    expect(diagnostics).toMatchObject([{ severity: 'warning', message: expect.stringContaining('within={false}') }]);
  });
});
