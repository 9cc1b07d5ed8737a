import { html } from 'tagloom';
import { templateTags } from 'tagloom/plugins';
import { Templates } from 'tagloom/services';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { expectEveryWay, failed, gate, inChunks, settle, setUp, throughStream } from '../../support/engine.js';

const doubled = (times) => `'a'${' | json'.repeat(times)}`;
const loops = (depth, body) =>
  `<each of="one">${'<each of="loop">'.repeat(depth)}${body}${'</each>'.repeat(depth + 1)}`;
const data = { one: [1], three: [1, 2, 3] };
const twice = { load: (name) => ({ name, source: '{{ content }}{{ content }}' }) };
const engineWith = ({ plugins, ...options } = {}) =>
  setUp({ plugins: { ...templateTags, ...plugins }, providers: [{ token: Templates, useValue: twice }], ...options });

/** Takes so long, without a timer. */
function spin(milliseconds) {
  for (const end = performance.now() + milliseconds; performance.now() < end; );
}

describe('a hostile page keeps its own text, and says which limit it met', () => {
  const limits = { valueBytes: 10_000, pageSteps: 20_000, outputBytes: 200_000, calls: 2000 };
  const big = (body) => `<let name="a" be="${doubled(12)}">${body}</let>`;
  it.each([
    ['a value that doubles', `<value of="${doubled(27)} | length">`, 'valueBytes'],
    ['characters that are slow to count', `<value of="'é字'${' | json'.repeat(22)} | length">`, 'valueBytes'],
    ['a value that is its own ending', big('<value of="a | truncate: 8000, a">'), 'valueBytes'],
    ['a long separator', big('<value of="three | join: a">'), 'valueBytes'],
    ["slots in an element's attribute", big('<a title="{{ a }}{{ a }}{{ a }}">'), 'valueBytes'],
    ["slots in a tag's attribute", big('<solo a="{{ a }}{{ a }}">'), 'valueBytes'],
    ['many filters on a large value', big(`<value of="a${' | reverse'.repeat(300)} | length">`), 'pageSteps'],
    ['many slots of a large value', big('{{ a | upper }}'.repeat(2000)), 'outputBytes'],
    ['many tags, each past its limit', loops(12, 'x').repeat(200), 'pageSteps'],
    ['many tags, each under its limit', loops(3, 'x').repeat(1000), 'pageSteps'],
    ['includes that double', `${'<include src="twice.html">'.repeat(40)}x${'</include>'.repeat(40)}`, 'calls'],
  ])('%s', async (_, page, limit) => {
    const { engine, diagnostics } = engineWith({ limits });
    expect(await engine.render(`${page}<p>END`, { data })).toMatch(/failed --><p>END$/);
    // Tags that have paused take turns, so their order varies.
    const message = expect.stringContaining(`limits.${limit} `);
    expect(diagnostics).toContainEqual(expect.objectContaining({ code: 'limit', message }));
  });
});

it.each([
  [{ pageSteps: 3 }, 'pageSteps (3)'],
  [{ pageOutputBytes: 20 }, 'pageOutputBytes (20)'],
])('past %j the remaining tags fail, with one diagnostic', async (limits, words) => {
  const { engine, diagnostics } = engineWith({ limits, plugins: { solo: { body: 'none', render: () => '⟨solo⟩' } } });
  const page = `${'<solo>,'.repeat(5)}<members>SECRET</members>.`;
  const expected = `${'⟨solo⟩,'.repeat(3)}${`${failed('solo')},`.repeat(2)}${failed('members')}.`;
  expect(await engine.render(page)).toBe(expected);
  expect(diagnostics).toMatchObject([{ code: 'limit', column: 22, message: expect.stringContaining(words) }]);
  await expectEveryWay(engine, page, expected);
});

it('allows as much again for each MiB of a stream', async () => {
  const { engine, diagnostics } = engineWith({ limits: { pageSteps: 2, pageOutputBytes: 12 } });
  const page = Buffer.from(`<solo><solo>${' '.repeat(2 ** 20)}`.repeat(3));
  const output = String(await throughStream(engine, inChunks(page, 50_000)));
  expect(output.match(/⟨solo⟩/g)).toHaveLength(6);
  expect(diagnostics).toEqual([]);
});

it("raises the page's limits with those of one tag", async () => {
  const { engine } = engineWith({
    limits: { outputBytes: 2 ** 27 },
    plugins: { huge: () => html`${'a'.repeat(2 ** 26 + 1)}` },
  });
  expect((await engine.render('<huge/>')).length).toBe(2 ** 26 + 1);
});

describe('long work', () => {
  const numbers = Array.from({ length: 300 }, (_, index) => index);
  const slowly = (value) => spin(0.3) ?? value;
  function counting() {
    let count = 0;
    const next = { body: 'none', render: () => slowly(count++) };
    return engineWith({ plugins: { next, flat: ({ body }) => String(html`${body}`) }, filters: { slowly } });
  }

  it.each([
    ['tags', '<next>,'.repeat(300)],
    ['nested tags', `<if test="true">${'<next>,'.repeat(299)}</if><next>,`],
    ['rows', '<each of="halves"><each of="item"><next>,</each></each>'],
    ['slots', `<let name="n" be="numbers">${numbers.map((at) => `{{ n[${at}] | slowly }},`).join('')}</let>`],
    ['bodies that a plugin makes strings of', '<flat><next>,<next>,<next>,</flat>'.repeat(100)],
  ])('lets the event loop run among %s, and keeps their order', async (_, page) => {
    let hasTurned = false;
    setImmediate(() => {
      hasTurned = true;
    });
    const data = { numbers, halves: [numbers.slice(150), numbers.slice(150)] };
    expect(await counting().engine.render(page, { data })).toBe(`${numbers},`);
    expect(hasTurned).toBe(true);
    expect(String(await throughStream(counting().engine, [Buffer.from(page)], { data }))).toBe(`${numbers},`);
  });

  it('counts toward timeout', async () => {
    const { engine, codes } = engineWith({ timeout: 30, filters: { slowly } });
    expect(await engine.render('<each of="numbers">{{ item | slowly }}</each><solo>', { data: { numbers } })).toBe(
      `${failed('each')}⟨solo⟩`,
    );
    expect(codes()).toEqual(['timeout']);
  });

  it('stops when the page is no longer wanted', async () => {
    const seen = vi.fn(slowly);
    const { engine } = engineWith({ filters: { seen } });
    const controller = new AbortController();
    const rendering = engine.render('<each of="numbers">{{ item | seen }}</each>', {
      data: { numbers },
      signal: controller.signal,
    });
    controller.abort(new Error('left'));
    await expect(rendering).rejects.toThrow('left');
    const count = seen.mock.calls.length;
    await settle();
    await settle();
    expect(seen.mock.calls.length).toBe(count);
    expect(count).toBeLessThan(300);
  });

  it('gives the same filters for a text of many pieces', async () => {
    const text = 'é🙂e\u0301 字<\r\n'.repeat(5000);
    const template = engineWith().engine.compile(
      '{{ t | length }}|{{ t | reverse | reverse | length }}|{{ t | truncate: 29998 | length }}|{{ t | urlencode }}|{{ t | nl2br }}|<script>{{ t | json }}</script>',
    );
    const [length, reversed, cut, encoded, broken, script] = (await template.render({ t: text })).split('|');
    expect([length, reversed, cut]).toEqual(['35000', '35000', '29999']);
    expect(decodeURIComponent(encoded)).toBe(text);
    expect(broken).toBe(text.replaceAll('<\r\n', '&lt;<br>\n'));
    expect(JSON.parse(script.slice(8, -9))).toBe(text);
  });
});

describe("a tag never fails for another's time", () => {
  const plugins = {
    quick: { body: 'none', render: () => 'q' },
    spin: { body: 'none', render: () => void vi.advanceTimersByTime(150) },
    later: { body: 'none', render: () => Promise.resolve().then(() => void vi.advanceTimersByTime(150)) },
  };
  const many = '<quick>'.repeat(40);

  it.each([
    ['beside it', `${many}<spin>${many}`],
    ['around it', `<if test="true">${many}<spin>${many}</if>`],
    ['in a loop around it', `<each of="one">${many}<spin>${many}</each>`],
    ['that goes on after it', `<if test="true">${many}<later><if test="soon">${many}</if></if>`],
  ])('%s', async (_, page) => {
    vi.useFakeTimers({ toFake: ['performance'] });
    onTestFinished(() => vi.useRealTimers());
    const { engine, codes } = engineWith({ timeout: 100, plugins });
    const output = await engine.render(page, { data: { one: [1], soon: Promise.resolve(true) } });
    expect([output, codes()]).toEqual(['q'.repeat(80), []]);
  });

  it('that waits meanwhile', async () => {
    const patient = {
      body: 'none',
      render: () =>
        settle()
          .then(settle)
          .then(settle)
          .then(() => 'p'),
    };
    const block = { body: 'none', render: () => spin(600) };
    const { engine, codes } = engineWith({ timeout: 500, plugins: { patient, block } });
    expect([await engine.render('<patient><block>'), codes()]).toEqual(['p', []]);
  });
});

describe("a page's waiting", () => {
  function hanging(options) {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    onTestFinished(() => vi.useRealTimers());
    const { plugin, calls } = gate();
    return { ...engineWith({ ...options, plugins: { hang: plugin } }), calls };
  }

  it('ends after 30 seconds', async () => {
    const { engine, codes, calls } = hanging();
    const rendering = engine.render(`${'<hang>'.repeat(1000)}END`);
    await vi.advanceTimersByTimeAsync(29_999);
    expect(codes()).not.toContain('limit');
    expect(calls.some(({ signal }) => !signal.aborted)).toBe(true);
    await vi.advanceTimersByTimeAsync(2);
    expect(await rendering).toBe(`${failed('hang').repeat(1000)}END`);
    expect(codes().filter((code) => code !== 'timeout')).toEqual(['limit']);
    expect(calls.length).toBeLessThan(500);
    expect(calls.every(({ signal }) => signal.aborted)).toBe(true);
  });

  it('is never shorter than the longest timeout', async () => {
    const { engine, calls } = hanging({ timeout: 9000, limits: { pageWait: 1000 } });
    const rendering = engine.render('<hang>');
    await vi.advanceTimersByTimeAsync(8000);
    calls[0].resolve('late');
    expect(await rendering).toBe('late');
  });

  it("doesn't count the wait for input", async () => {
    const { engine, calls } = hanging({ timeout: 1000, limits: { pageWait: 1000 } });
    const { readable, writable } = engine.stream({ charset: 'utf-8' });
    const output = new Response(readable).text();
    const writer = writable.getWriter();
    for (let index = 0; index < 5; index++) {
      await writer.write(Buffer.from('<hang>'));
      await vi.advanceTimersByTimeAsync(900);
      calls[index].resolve(index);
    }
    await writer.close();
    expect(await output).toBe('01234');
  });
});
