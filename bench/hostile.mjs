// While a hostile page renders under `tagloom serve`, how long does another visitor wait for an ordinary one?
// Exits 1 if that is 250 ms or more, or if the hostile page loses its end. Usage: hostile.mjs
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { COMMAND, scratch, startServer } from './support/programs.mjs';

const LIMIT_MILLISECONDS = 250;
const HEAP_MIB = 256;
const END = '<p>The end';

const nested = (open, inside, close, depth) => open.repeat(depth) + inside + close.repeat(depth);
/** An expression whose value is about 2 ** `power` characters long: `json` escapes each backslash anew. */
const swollen = (power, seed = 'z') => [`'${seed}'`, ...Array(power).fill('json')].join(' | ');
const withLarge = (inside) => `<let name="large" be="${swollen(19)}">${inside}</let>`;
/** About 10 ** `power` rows. */
const rows = (power, inside = '.') => nested('<each of="digits">', inside, '</each>', power);
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('');
/** Each level shows the one before it ten times. */
function relay(levels, seed = '.') {
  const level = (at) => `<publish to="${at + 1}">${`<subscribe to="${at}"/>`.repeat(10)}</publish>`;
  return `<publish to="0">${seed}</publish>${times(levels, level)}<subscribe to="${levels}"/>`;
}

const PAGES = {
  'a value that keeps doubling': `<value of="${swollen(40)}">`,
  'the length of a large value that is not ASCII': `<value of="${swollen(21, 'ж😀')} | length">`.repeat(20),
  'a long chain of filters on a large value': withLarge(
    `<value of="large${' | upper | reverse'.repeat(200)} | length">`,
  ),
  'thousands of slots with a large value': withLarge('{{ large | lower | length }}'.repeat(3000)),
  'a large value, written again and again': withLarge('<value of="large">'.repeat(3000)),
  'a large value, compared in a loop': withLarge(rows(4, '<if test="large | upper == large">=</if>')),
  'one loop of a billion rows': rows(9),
  'hundreds of such loops': rows(9).repeat(300),
  'thousands of loops that each stay under the limit': rows(3).repeat(4000),
  'loops that write nothing': rows(9, '').repeat(300),
  'a layout that shows its content three times, nested': nested('<include src="thrice.html">', '.', '</include>', 30),
  'many templates that include themselves twice': '<include src="itself.html">'.repeat(200),
  'tables of contents before a loop of headings': '<toc>'.repeat(20) + rows(5, '<h2>a</h2>'),
  'footnotes in a loop': `<article>${rows(3, '<footnote>a</footnote>'.repeat(2))}</article>`,
  'too many footnotes': rows(5, '<footnote>a</footnote>'),
  'subscriptions that relay each other': relay(12),
  'such subscriptions, with a footnote to pass on': relay(8, '<footnote>a</footnote>'),
  'such subscriptions, inside footnotes': `<footnote>${relay(8)}</footnote>`.repeat(200),
  'subscriptions in a loop': rows(4, '<subscribe to="a"/><publish to="a">.</publish>').repeat(100),
  'a heading of combining marks': `<toc><h2>a${'\u0301'.repeat(50_000)}${'\u0316'.repeat(50_000)}</h2>`,
  'many articles that each list the same headings': `<publish to="a">${'<h2>a</h2>'.repeat(1000)}</publish>${'<article><toc><subscribe to="a"/></article>'.repeat(1000)}`,
  'tags that all fail': times(30_000, (at) => `<value of="${at} |">`),
};

const files = {
  'site/index.html': `${'<p>An ordinary paragraph.</p>'.repeat(2000)}<value of="digits | length">${END}`,
  'parts/thrice.html': '{{ content }}'.repeat(3),
  'parts/itself.html': '<include src="itself.html"/>'.repeat(2),
  'data.json': JSON.stringify({ digits: [...'0123456789'] }),
  'tagloom.config.mjs': `import { footnote, toc } from '${import.meta.resolve('tagloom/plugins')}';
    export default { plugins: { footnote, toc }, onDiagnostic() {} };`,
  ...Object.fromEntries(Object.values(PAGES).map((page, at) => [`site/${at}.html`, page + END])),
};
for (const name of ['site', 'parts']) mkdirSync(join(scratch, name));
for (const [path, text] of Object.entries(files)) writeFileSync(join(scratch, path), text);

// One process, so that no other worker can hide a stall.
const serve = [process.execPath, `--max-old-space-size=${HEAP_MIB}`, COMMAND, 'serve', 'site'];
const { url } = await startServer((port) => [...serve, '--templates', 'parts', '--data', 'data.json', '--port', port]);

async function visit(path) {
  const start = performance.now();
  const headers = { 'accept-encoding': 'identity' };
  const response = await fetch(url + path, { headers, signal: AbortSignal.timeout(60_000) });
  let [bytes, tail] = [0, Buffer.alloc(0)];
  for await (const chunk of response.body) {
    bytes += chunk.length;
    tail = Buffer.concat([tail, chunk.subarray(-END.length)]).subarray(-END.length);
  }
  return { milliseconds: performance.now() - start, bytes, isWhole: String(tail) === END };
}

async function during(hostile) {
  let isOver = false;
  const over = hostile.finally(() => {
    isOver = true;
  });
  const waits = [];
  const others = async () => {
    for (; !isOver; await sleep(5)) {
      const { milliseconds, isWhole } = await visit('/');
      if (!isWhole) throw new Error('The ordinary page was not whole.');
      waits.push(milliseconds);
    }
  };
  const [{ milliseconds, bytes, isWhole }] = await Promise.all([over, others()]);
  return { 'its ms': Math.round(milliseconds), bytes, isWhole, "others' worst ms": Math.round(Math.max(...waits)) };
}

for (let count = 0; count < 100; count++) await visit('/');
const table = {};
for (const [at, name] of Object.keys(PAGES).entries()) {
  table[name] = await during(visit(`/${at}`)).catch((cause) => {
    console.table(table);
    throw new Error(`The server died or stood still for "${name}".`, { cause });
  });
}
console.table(table);
const broken = Object.entries(table).filter(([, row]) => !row.isWhole || row["others' worst ms"] >= LIMIT_MILLISECONDS);
for (const [name] of broken) console.error(`Not whole, or another visitor waited ${LIMIT_MILLISECONDS} ms: ${name}`);
process.exit(broken.length > 0 ? 1 : 0);
