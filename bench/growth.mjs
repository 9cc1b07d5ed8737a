// Worst cases at one size and at ten times it, whole and in small chunks. Usage: growth.mjs [PART OF A NAME] [BYTES]
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { createEngine, html } from 'tagloom';
import { footnote, templateTags, toc } from 'tagloom/plugins';
import { Templates } from 'tagloom/services';
import { choose } from './support/choose.mjs';
import { inChunks, streamThrough } from './support/race.mjs';

const SIZE = Number(process.argv[3] ?? 100_000);
/**
 * A page that is quicker than this may end before any garbage is collected, which a large one can't. If it then seems to
 * grow too fast, it is measured five times as large.
 */
const MIN_MILLISECONDS = 25;
const MAX_GROWTH = 15;

const repeat =
  (unit, before = '', after = '') =>
  (size) =>
    before + unit.repeat(size / unit.length) + after;
const numbered = (unit, before, after) => (size) =>
  before + Array.from({ length: size / 10 }, (_, index) => unit(String(index).padStart(6, '0'))).join('') + after;

const CASES = {
  'unclosed openers': repeat('<box>text '),
  'unclosed guards': repeat('<if test=a>'),
  'stray closers': repeat('</box>text'),
  'openers, then closers of another name': (size) => '<box>'.repeat(size / 10) + '</if>'.repeat(size / 10),
  'unclosed straight quotes': repeat('[box a="x] '),
  'one unclosed straight quote': repeat('<box> text', '<box a="'),
  'unclosed curly quotes': repeat('[box a=“x '),
  'unclosed curly quotes in angle tags': repeat('<one a=“<i> '),
  'quotes that hide openers': repeat('[box “[box ” '),
  'a run of <': repeat('<'),
  'a run of [': repeat('['),
  'a run of <!--': repeat('<!--'),
  'a run of <!-- box': repeat('<!-- box '),
  'a run of &nbsp; in a paragraph': repeat('&nbsp;', '<p>'),
  'paragraphs that never end': repeat('<p><block>'),
  'deep nesting': (size) => '<box>'.repeat(size / 11) + '</box>'.repeat(size / 11),
  'closers of ever older openers': (size) =>
    `<box>${'x'.repeat(900)}`.repeat(size / 2000) + `${'x'.repeat(900)}</box>`.repeat(size / 2000),
  'deep nesting in SVG': repeat('<svg><a></x>'),
  'unclosed verbatim': repeat('<verbatim></box>'),
  'thousands of attributes': numbered((n) => ` a${n}=1`, '<one', '>'),
  'one huge data URI': repeat('A', '<img src="data:image/png;base64,', '">'),
  'one huge data URI in a smart tag': repeat('A', '<one src="data:image/png;base64,', '">'),
  'unclosed slots in a loop': repeat('{{ "a ', '<each of="list">', '</each>'),
  'failures on one long line': repeat('<box:no/> '),
  'prose that reads as guards': repeat('[if so] a '),
  'guards in code samples': repeat('<code>[if test=a]b[/if]</code>'),
  'guards after an unclosed code': repeat('[if test=a]b[/if]', '<code>'),
  'unclosed guards in articles': repeat('<article>[if test=a]b</article>'),
  'guards across lists': repeat('<h2>[if test=a]b</h2><ul><li>c[/if]</li></ul>'),
  'nested guards across lists': (size) => '<li>[if test=a]b</li>'.repeat(size / 36) + '<b>c[/if]</b>'.repeat(size / 36),
  'unclosed guards in nested guards': (size) => '[if test=a]<b>[comment]'.repeat(size / 28) + '[/if]'.repeat(size / 28),
  'formatting in tags': repeat('[<b>one</b> a="<i>b"]'),
  'formatting in unclosed quotes': repeat('[one<b> a=“ '),
  'a run of zero-width marks in a tag': (size) => `[one${'\u200b'.repeat(size / 3)}]`,
  'guards in a title': repeat('[if test=a]b[/if][one]<', '<title>', '</title>'),
  'guards in JSON-LD': repeat('"[if test=a]b",', '<script type="application/ld+json">[', '0]</script>'),
  'unclosed guillemets': repeat('[box a=« x '),
  'escaped quotes': repeat('\\"', '[one a="', '"]'),
  'links in values': repeat('[one a="<a href="https://a.test/">https://a.test/'),
  'half paragraphs around blocks': repeat('<p>[block]a</p><p>b[/block]</p>'),
  'tags in attributes': repeat('<a href="[one]">'),
  'tags in one attribute': repeat('[one]', '<a href="', '">'),
  'unclosed raw bodies': repeat('<raw>a<b '),
  'quotes that leave a leap in doubt': repeat('<a b="c=">text'),
  'a chain of filters': repeat('<value of="\'a\' | json | json | upper">'),
  'headings after a toc': repeat('<h2>Same</h2>', '<toc>'),
  'many tocs': repeat('<toc><h2>Same</h2>'),
  footnotes: repeat('a<footnote>b</footnote>'),
  'includes that multiply': (size) => `<include src="${Math.round((size / SIZE) * 20)}"/>`,
};

const WITHIN = { within: 'main .post' };
const CASES_WITH_OPTIONS = {
  'within, stray end tags': [repeat('<i><div></x>'), WITHIN],
  'within, a class that nearly matches': [repeat('<b class="posts"></b>', '<main>'), WITHIN],
  'within, guards outside': [repeat('[if test=a]<b>'), WITHIN],
  'within, guards across regions': [repeat('<p class=post>[if test=a]</p>[/if]', '<main>'), WITHIN],
  'deferred tags': [repeat('<p>Some words.<late></p>', '<body>', '</body>'), { defer: 0 }],
};

const doubling = {
  load: (name) => ({ name, source: name === '0' ? 'x' : `<include src="${name - 1}"/>`.repeat(2) }),
};

function makeEngine() {
  const box = ({ body }) => html`<b>${body}</b>`;
  return createEngine({
    plugins: {
      ...templateTags,
      toc,
      footnote,
      box,
      block: { display: 'block', render: box },
      one: { body: 'none', inAttributes: true, render: () => 1 },
      late: { body: 'none', placeholder: () => '…', render: () => setImmediate('done') },
      raw: { body: 'raw', render: ({ body }) => body.source },
    },
    providers: [{ token: Templates, useValue: doubling }],
    syntaxes: ['angle', 'bracket', 'comment'],
    onDiagnostic() {},
  });
}

async function timeOf(runs) {
  const start = performance.now();
  for (const run of runs) await run();
  return performance.now() - start;
}

/** The time for ten times `size`, and that as a multiple of the time for `size`. */
async function growth(make, prepare, size) {
  // The last tag keeps the scanner from passing over the page. Ten small pages fill the caches as one large one does.
  const page = (bytes) => prepare(Buffer.from(`${make(bytes)}<one>`));
  const [larges, smalls] = [[page(size * 10)], Array.from({ length: 10 }, () => page(size))];
  let [large, small] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  // They take turns, and the least times count. A busy moment can only add to those, so a doubt gets more rounds.
  for (let round = 0; round < (large / small > MAX_GROWTH ? 6 : 2); round++) {
    large = Math.min(large, await timeOf(larges));
    small = Math.min(small, (await timeOf(smalls)) / 10);
  }
  const isInDoubt = large / small > MAX_GROWTH && small < MIN_MILLISECONDS && size < SIZE * 25;
  return isInDoubt ? growth(make, prepare, size * 5) : { megabytes: size / 1e5, large, times: large / small };
}

async function measure(name, make, options) {
  const engine = makeEngine();
  const ways = {
    whole: (bytes) => () => engine.render(bytes, options),
    'in 64-byte chunks': (bytes) => () => streamThrough(engine.stream(options), inChunks(bytes, 64), () => {}),
  };
  const cells = [];
  for (const [way, prepare] of Object.entries(ways)) {
    const { megabytes, large, times } = await growth(make, prepare, SIZE);
    if (times > MAX_GROWTH) process.exitCode = 1;
    const figures = `${String(megabytes).padStart(3)} MB ${large.toFixed(0).padStart(5)} ms ${times.toFixed(1).padStart(5)} ×`;
    cells.push(`${way} ${figures}${times > MAX_GROWTH ? '!' : ' '}`);
  }
  console.log(name.padEnd(40), cells.join('  '));
}

async function streamGigabytes() {
  for (const [script, ...args] of [['gigabyte', 'closed'], ['gigabyte', 'unclosed'], ['gigabyte-served']]) {
    const [code] = await once(fork(new URL(`support/${script}.mjs`, import.meta.url), args), 'exit');
    if (code !== 0) process.exitCode = 1;
  }
}

const data = { list: [1] };
const runs = [
  // First, since a child starts with the resident memory of its parent.
  ['gigabyte', streamGigabytes],
  ...Object.entries(CASES).map(([name, make]) => [name, () => measure(name, make, { data })]),
  ...Object.entries(CASES_WITH_OPTIONS).map(([name, [make, options]]) => [name, () => measure(name, make, options)]),
];
console.log('A row gives the time for a page, and that as a multiple of the time for a tenth of it.');
for (const [, run] of choose(runs, process.argv[2])) await run();
