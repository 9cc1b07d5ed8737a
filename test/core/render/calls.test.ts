import { getEventListeners } from 'node:events';
import { createEngine, html, raw } from 'tagloom';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { failed, gate, settle, setUp } from '../../support/engine.js';

afterEach(() => vi.useRealTimers());

describe('order', () => {
  it('starts calls at once and keeps their output in order', async () => {
    const { plugin, calls } = gate();
    const page = setUp({ plugins: { wait: plugin } }).engine.render('a<wait n=1>b<bold><wait n=2></bold><wait n=3>');
    expect(calls.map(({ tag }) => tag.attrs.n)).toEqual(['1', '2', '3']);
    for (const { tag, resolve } of calls.toReversed()) resolve(tag.attrs.n);
    expect(await page).toBe('a1b<b>2</b>3');
  });

  it.each([
    ['returns', async ({ body }) => body],
    ['places', async ({ body }) => html`${body}`],
    ['renders', async ({ body }) => await body.render()],
  ])('starts nested tags in order when an async parent %s its body', async (_, wrap) => {
    expect(await setUp({ plugins: { wrap } }).engine.render('<wrap><counter></wrap><counter:total>')).toBe('1');
  });

  it('runs a body once for each use', async () => {
    const twice = ({ body }) => [body, body];
    expect(await setUp({ plugins: { twice } }).engine.render('<twice><counter>x</twice><counter:total>')).toBe('xx2');
  });

  it('holds top-level calls to limits.concurrency', async () => {
    const { plugin, calls } = gate();
    const page = setUp({ plugins: { wait: plugin }, limits: { concurrency: 2 } }).engine.render('<wait><wait><wait>');
    await settle();
    expect(calls).toHaveLength(2);
    calls[1].resolve('b');
    await settle();
    calls[2].resolve('c');
    calls[0].resolve('a');
    expect(await page).toBe('abc');
  });
});

describe('what a plugin returns', () => {
  it.each([
    [0, '0'],
    [false, ''],
    [['<', [raw('<i>'), null, Promise.resolve(['&'])]], '&lt;<i>&amp;'],
    [{ a: 1 }, failed('give')],
  ])('%j', async (value, expected) => {
    expect(await setUp({ plugins: { give: () => value } }).engine.render('<give/>')).toBe(expected);
  });
});

describe('what a plugin is given', () => {
  const request = new Request('http://site.test/');
  const see = (tag) => JSON.stringify([tag.data.n, tag.url?.pathname, tag.nonce, tag.request?.url]).replaceAll('"', '');
  const { engine, codes } = setUp({ plugins: { open: see, mine: { private: true, render: see } } });

  it('shows the request to private plugins alone', async () => {
    const options = { data: { n: 1 }, url: 'http://site.test/a', nonce: 'N', request };
    expect(await engine.render('<open/><mine/>', options)).toBe('[1,/a,N,null][1,/a,N,http://site.test/]');
  });

  it('fails private tags in shared output', async () => {
    expect(await engine.render('<mine/>', { request, shared: true })).toBe(failed('mine'));
    expect(codes()).toEqual(['private']);
  });
});

describe('deadlines', () => {
  it('abort the call and cost that tag alone', async () => {
    vi.useFakeTimers();
    const { plugin, calls } = gate();
    const { engine, codes } = setUp({ plugins: { wait: plugin, patient: { ...plugin, timeout: 9000 } } });
    const page = engine.render('<wait><patient>');
    await vi.advanceTimersByTimeAsync(5000);
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, false]);
    calls[0].reject(new Error('too late to matter'));
    calls[1].resolve('done');
    expect(await page).toBe(`${failed('wait')}done`);
    expect(codes()).toEqual(['timeout']);
    expect(vi.getTimerCount()).toBe(0);
  });

  it('count neither the wait for a turn nor nested tags', async () => {
    vi.useFakeTimers();
    const nap = () => new Promise((resolve) => setTimeout(resolve, 80, 'z'));
    const around = async ({ body }) => [await body.render(), await body.render(), await nap()];
    const page = setUp({ plugins: { nap, around }, timeout: 100, limits: { concurrency: 1 } }).engine.render(
      '<nap/><around><nap/></around><nap/>',
    );
    await vi.runAllTimersAsync();
    expect(await page).toBe('zzzzz');
  });

  it('cover a promise inside html, after its body is done', async () => {
    const stuck = ({ body }) => html`${body}${new Promise(() => {})}`;
    expect(await setUp({ plugins: { stuck }, timeout: 5 }).engine.render('<stuck><echo/></stuck>')).toBe(
      failed('stuck'),
    );
  });
});

describe('aborting', () => {
  it('reaches every running call, and rejects the render', async () => {
    const { plugin, calls } = gate();
    const { engine, diagnostics } = setUp({ plugins: { wait: plugin } });
    const controller = new AbortController();
    const page = engine.render('<wait><echo><wait></echo>', { signal: controller.signal });
    controller.abort(new Error('left'));
    await expect(page).rejects.toThrow('left');
    expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, true]);
    expect(diagnostics).toEqual([]);
  });

  it('lets many renders share one signal', async () => {
    const { engine } = setUp({ plugins: { wait: gate().plugin } });
    const controller = new AbortController();
    const pages = Array.from({ length: 50 }, () => engine.render('<wait>', { signal: controller.signal }));
    expect(getEventListeners(controller.signal, 'abort')).toHaveLength(1);
    controller.abort();
    expect((await Promise.allSettled(pages)).map(({ status }) => status)).toEqual(Array(50).fill('rejected'));
  });

  it('runs nothing if the signal is aborted already', async () => {
    const { plugin, calls } = gate();
    await expect(
      setUp({ plugins: { wait: plugin } }).engine.render('<wait>', { signal: AbortSignal.abort() }),
    ).rejects.toThrow();
    expect(calls).toEqual([]);
  });

  it.each([
    ['fails', () => Promise.reject(new Error('no')), failed('parent')],
    ['finishes without them', () => 'own', 'own'],
  ])('stops nested calls when their parent %s', async (_, finish, expected) => {
    const { plugin, calls } = gate();
    const parent = ({ body }) => {
      body.render();
      return finish();
    };
    expect(await setUp({ plugins: { wait: plugin, parent } }).engine.render('<parent><wait></parent>')).toBe(expected);
    expect(calls[0].signal.aborted).toBe(true);
  });
});

describe('failures', () => {
  it.each([
    ['omit', 'a<boom>x</boom>b', 'ab'],
    ['keep', 'a<boom n=1>x<solo></boom>b', 'a<boom n=1>x<solo></boom>b'],
    ['keep', '<boom><members>secret</members></boom><members>secret', failed('boom') + failed('members')],
    [(error) => `<${error.tag} ${error.code} ${error.line}>`, '<boom/>', '&lt;boom plugin-error 1&gt;'],
  ])('onError %s on %j', async (onError, page, expected) => {
    expect(await setUp({ onError }).engine.render(page)).toBe(expected);
  });

  it("onError: 'throw' rejects, and stops the other calls", async () => {
    const { plugin, calls } = gate();
    const swallow = ({ body }) => body.render().catch(() => 'fine');
    const { engine } = setUp({ plugins: { wait: plugin, swallow }, onError: 'throw' });
    await expect(engine.render('<wait><swallow><boom/></swallow>')).rejects.toMatchObject({
      tag: 'boom',
      code: 'plugin-error',
    });
    expect(calls[0].signal.aborted).toBe(true);
  });

  it('reports the place and the cause, without credentials', async () => {
    const { engine, diagnostics } = setUp();
    await engine.render('\n  <boom/>', { url: 'https://user:secret@site.test/a' });
    expect(diagnostics).toEqual([
      {
        code: 'plugin-error',
        severity: 'error',
        message: '<boom> failed: internal detail',
        tag: 'boom',
        url: 'https://site.test/a',
        line: 2,
        column: 3,
        offset: 3,
        cause: new Error('internal detail'),
      },
    ]);
  });

  it('lets a plugin warn without failing', async () => {
    const { engine, diagnostics } = setUp({ plugins: { old: ({ warn }) => [warn('is outdated.'), 'ok'] } });
    expect(await engine.render(' <old/>')).toBe(' ok');
    expect(diagnostics).toMatchObject([
      { code: 'plugin-warning', severity: 'warning', message: '<old> is outdated.', column: 2 },
    ]);
  });

  it('prints one line by default, and outlives a broken logger', async () => {
    const stderr = vi.spyOn(console, 'error').mockImplementation(() => {});
    const engine = createEngine({ plugins: { bad: () => Promise.reject('two\n\u001b[2Jlines') } });
    await engine.render('<bad/>', { url: 'about.html' });
    expect(stderr.mock.calls).toEqual([['about.html:1:1  error  <bad> failed: two [2Jlines']]);
    expect(await engine.render('<bad/>', { onDiagnostic: () => JSON.parse('{') })).toBe(failed('bad'));
    stderr.mockRestore();
  });
});

describe('limits', () => {
  it('depth fails the tag that is too deep', async () => {
    const page = `${'<bold>'.repeat(20_000)}x${'</bold>'.repeat(20_000)}`;
    expect(await setUp({ limits: { depth: 2 } }).engine.render(page)).toBe(`<b><b>${failed('bold')}</b></b>`);
  });

  it.each([
    ['at once', (tag) => tag.render('<split/><split/>')],
    ['later', (tag) => Promise.resolve().then(() => tag.render('<split/><split/>'))],
  ])('calls fails the top-level tag that multiplies %s', async (_, split) => {
    const { engine, diagnostics } = setUp({ plugins: { split }, limits: { calls: 50 } });
    expect(await engine.render('<bold><split/></bold><solo>')).toBe(`${failed('bold')}⟨solo⟩`);
    expect(diagnostics).toMatchObject([{ code: 'limit', tag: 'bold' }]);
  });

  it('reports a hundred failures beneath one tag, at most', async () => {
    const { engine, diagnostics } = setUp();
    await engine.render(`<bold>${'<boom/>'.repeat(150)}</bold><boom/>`);
    expect(diagnostics).toHaveLength(101);
  });

  it('outputBytes stops output that doubles at each level', async () => {
    const double = async ({ body }) => Array(2).fill(await body.render());
    const page = `${'<double>'.repeat(60)}x${'</double>'.repeat(60)}`;
    expect(await setUp({ plugins: { double } }).engine.render(page)).toBe(failed('double'));
  });
});

it('says what a page must be', async () => {
  await expect(setUp().engine.render(undefined)).rejects.toThrow('A page is a string or a Uint8Array');
});
