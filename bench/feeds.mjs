// Time, memory and event-loop stalls under feeds that misbehave. Usage: feeds.mjs [PART OF A CASE'S NAME]
// This process serves the feeds. Each is read by a process of its own, so that its peak memory is its own.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { choose } from './support/choose.mjs';

const MIB = 1024 * 1024;
const DEADLINE = 5000;
const MAX_STALL_MILLISECONDS = 500;

async function read(origin, path) {
  const [{ createEngine }, { rssreader }, { Http }] = await Promise.all(
    ['tagloom', 'tagloom/plugins', 'tagloom/services'].map((name) => import(name)),
  );
  let outcome = 'read';
  const engine = createEngine({
    plugins: { rssreader },
    providers: [{ token: Http, useValue: new Http({ allowHosts: ['127.0.0.1'] }) }],
    timeout: DEADLINE,
    onDiagnostic({ message }) {
      outcome = message.split(': ').at(-1).slice(0, 48);
    },
  });
  await engine.render(`<rssreader url="${origin}/warm-up">`);
  await sleep(300);
  const stalls = monitorEventLoopDelay({ resolution: 1 });
  stalls.enable();
  await sleep(5);
  const [start, memory] = [performance.now(), process.memoryUsage.rss() / 1024];
  await engine.render(`<rssreader url="${origin}/${path}">`);
  const ms = Math.round(performance.now() - start);
  await sleep(100);
  const growth = Math.round((process.resourceUsage().maxRSS - memory) / 1024);
  const socket = await (await fetch(`${origin}/socket`)).text();
  console.log(JSON.stringify({ ms, 'stall ms': Math.round(stalls.max / 1e6), 'peak +MiB': growth, socket, outcome }));
}

const item = (fields) => `<item>${fields}</item>`;
const rss = (items) => `<rss><channel>${items}</channel></rss>`;
const fill = (piece, size) => piece.repeat(Math.floor(size / Buffer.byteLength(piece)));
const hundred = (piece, size) =>
  rss(item(`<description><![CDATA[${fill(piece, size / 100)}]]></description>`).repeat(100));
// Gzip members may follow each other, so this is 4 GiB.
const bomb = () => Buffer.concat(Array(1024).fill(gzipSync(Buffer.alloc(4 * MIB, ' '))));

const faults = {
  hangs() {},
  drips(response) {
    const timer = setInterval(() => response.write(' '), 100);
    response.on('close', () => clearInterval(timer));
  },
  'never ends'(response) {
    const more = () => response.write(fill(item('<title>More</title>'), 65_536), (error) => error || more());
    more();
  },
  'inflates to 4 GiB': (response) => response.setHeader('content-encoding', 'gzip').write(bomb()),
  'a gzip file of 4 GiB': (response) => response.end(bomb()),
};

// Each is read at two sizes, to show how its time grows.
const oddInputs = {
  'long posts': (size) => hundred('<p>Some <a href="/x">words</a> &amp; more.</p>', size),
  'unclosed HTML': (size) => hundred('<b>', size),
  'only "<"': (size) => hundred('<', size),
  'Chinese without a stop': (size) => hundred('音乐电影', size),
  'deep XML': (size) => rss(item(fill('<a>', size))),
  'stray closers': (size) => rss(item(fill('<a>', 300) + fill('</b>', size))),
  'many fields': (size) => rss(item(fill('<link href="/1"/>', size))),
  'many attributes': (size) => rss(item(`<a${fill(' b="c"', size)}>`)),
  'long tags': (size) => rss(item(fill(`<a ${'b=c'.repeat(5000)}>`, size))),
  'unclosed quotes': (size) => rss(item(fill('<a b="', size))),
  'odd authors': (size) => rss(fill(item(`<author>${'a@b ('.repeat(1000)}</author>`.repeat(16)), size)),
  ampersands: (size) => rss(fill(item(`<description>${fill('&am', size / 100)}</description>`), size)),
  'undeclared Latin-1': (size) => Buffer.from(hundred('Käse ', size), 'latin1'),
  'JSON at its limit': (size) => `{"items":[${'['.repeat(199_000)}"${fill('a', size)}"${']'.repeat(199_000)}]}`,
  'nested JSON': (size) => `{"items":[${fill('[', size / 2)}${fill(']', size / 2)}]}`,
  'JSON of empty items': (size) => `{"items":[${fill('{},', size)}{}]}`,
};

async function measure(filter) {
  const cases = Object.entries(faults);
  for (const [name, make] of Object.entries(oddInputs)) {
    for (const size of [1, 9]) cases.push([`${name}, ${size} MiB`, (response) => response.end(make(size * MIB))]);
  }
  let last;
  const server = createServer(({ url }, response) => {
    if (url === '/warm-up') return response.end(rss(item('<title>Hello</title>')));
    if (url === '/socket')
      return response.end(last.writableEnded ? 'answered' : last.destroyed ? 'closed' : 'LEFT OPEN');
    last = response;
    cases[url.slice(1)][1](response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const results = {};
  for (const [at, [name]] of choose([...cases.entries()], filter, ([, [name]]) => name)) {
    const { stdout } = await promisify(execFile)(process.execPath, [
      fileURLToPath(import.meta.url),
      '--read',
      origin,
      at,
    ]);
    results[name] = JSON.parse(stdout);
  }
  server.close();
  console.table(results);
  const unbounded = (row) =>
    row.socket === 'LEFT OPEN' ||
    row.ms > DEADLINE + 1000 ||
    row['stall ms'] > MAX_STALL_MILLISECONDS ||
    row['peak +MiB'] > 256;
  process.exitCode = Object.values(results).some(unbounded) ? 1 : 0;
}

const [first, ...rest] = process.argv.slice(2);
await (first === '--read' ? read(...rest) : measure(first));
