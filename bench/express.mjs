// Requests a second of Express serving a 150 kB page with three cached feeds, with the adapter and without it.
// Usage: express.mjs [ROUNDS]. Each app is a process of its own, and this one sends the load, to each in turn.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { Pool } from 'undici';
import { makePage, startFeeds } from './support/blog.mjs';
import { median } from './support/race.mjs';

const CONNECTIONS = 16;
const ROUND_MILLISECONDS = 1000;
/** By count, not by time, so that the compiler has done its work on a slow machine too. */
const WARM_UP_REQUESTS = 6000;

/**
 * The first is how Express is used by default: it hashes the page for an ETag. The last
 * leaves it almost no work of its own.
 */
const CASES = [
  { name: 'res.send(string)', path: '/string', floor: 0.6 },
  { name: 'res.send(string), gzip', path: '/gzip', headers: { 'accept-encoding': 'gzip' } },
  { name: 'res.send(string), no ETag', path: '/unhashed' },
  { name: 'res.end(buffer)', path: '/buffer', floor: 0.55 },
];

async function runApp(kind, feeds) {
  const { default: express } = await import('express');
  const { default: compression } = await import('compression');
  const app = express().use('/gzip', compression());
  if (kind === 'adapter') {
    const [{ createEngine }, { smartTags }, { rssreader }, { Http }] = await Promise.all(
      ['tagloom', 'tagloom/express', 'tagloom/plugins', 'tagloom/services'].map((name) => import(name)),
    );
    const providers = [{ token: Http, useValue: new Http({ allowHosts: ['127.0.0.1'] }) }];
    app.use(smartTags(createEngine({ plugins: { rssreader }, providers, onError: 'throw' })));
  }
  const page = makePage(feeds);
  const bytes = Buffer.from(page);
  app.get(['/string', '/gzip'], (_req, res) => res.send(page));
  app.use(
    '/unhashed',
    express()
      .disable('etag')
      .get('/', (_req, res) => res.send(page)),
  );
  app.get('/buffer', (_req, res) => res.type('html').end(bytes));
  const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port));
  process.on('message', () => process.send(process.cpuUsage())).on('disconnect', () => process.exit());
}

async function startApp(kind, feeds) {
  const child = fork(import.meta.filename, ['--app', kind, feeds]);
  const [port] = await once(child, 'message');
  async function cpu() {
    child.send('cpu');
    const [{ user, system }] = await once(child, 'message');
    return user + system;
  }
  return { child, cpu, pool: new Pool(`http://127.0.0.1:${port}`, { connections: CONNECTIONS }) };
}

/** Throws the body away as it comes, so that the load costs little. */
const get = (pool, { path, headers }) =>
  new Promise((resolve, reject) => {
    pool.dispatch(
      { path, headers, method: 'GET' },
      {
        onRequestStart() {},
        onResponseStart: (_controller, status) => status === 200 || reject(new Error(`${path} answered ${status}`)),
        onResponseEnd: resolve,
        onResponseError: (_controller, error) => reject(error),
      },
    );
  });

async function warmUp({ pool }) {
  await Promise.all(
    Array.from({ length: WARM_UP_REQUESTS }, (_, at) => get(pool, CASES[at % 20 ? [0, 2, 3][at % 3] : 1])),
  );
}

async function round({ pool, cpu }, request) {
  const before = await cpu();
  const start = performance.now();
  let count = 0;
  const connection = async () => {
    for (; performance.now() - start < ROUND_MILLISECONDS; count++) await get(pool, request);
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, connection));
  return { rate: (count * 1000) / (performance.now() - start), micros: ((await cpu()) - before) / count };
}

async function compare(rounds) {
  const feeds = await startFeeds();
  const [plain, adapter] = await Promise.all([startApp('plain', feeds), startApp('adapter', feeds)]);
  const sample = await (await adapter.pool.request({ path: '/string', method: 'GET' })).body.text();
  if (sample.split('>News<').length !== 16) throw new Error('The three feeds were not rendered.');

  await Promise.all([plain, adapter].map(warmUp));
  const table = {};
  const ratios = [];
  for (const request of CASES) {
    const pairs = [];
    for (let at = 0; at < rounds; at++) pairs.push([await round(plain, request), await round(adapter, request)]);
    const typical = (pick) => median(pairs.map(pick));
    ratios.push(typical(([without, within]) => within.rate / without.rate));
    table[request.name] = {
      'plain req/s': Math.round(typical((pair) => pair[0].rate)),
      'adapter req/s': Math.round(typical((pair) => pair[1].rate)),
      ratio: Number(ratios.at(-1).toFixed(2)),
      'plain CPU µs': Math.round(typical((pair) => pair[0].micros)),
      'adapter CPU µs': Math.round(typical((pair) => pair[1].micros)),
    };
  }
  console.log(
    `A page of ${Buffer.byteLength(makePage(feeds))} bytes, ${CONNECTIONS} connections, medians of ${rounds} rounds`,
  );
  console.table(table);
  for (const { child } of [plain, adapter]) child.disconnect();
  const missed = CASES.filter(({ floor }, at) => ratios[at] < floor);
  for (const { name, floor } of missed) console.error(`${name} is under ${floor} of the plain app's rate.`);
  process.exit(missed.length > 0 ? 1 : 0);
}

const [first = '9', ...rest] = process.argv.slice(2);
if (first === '--app') await runApp(...rest);
else if (/^[1-9]\d*$/.test(first)) await compare(Number(first));
else throw new Error('Usage: express.mjs [ROUNDS]');
