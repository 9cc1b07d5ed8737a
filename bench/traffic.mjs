// What a page of many feeds costs the process that renders it: sockets at a time, and peak memory. Exits 1 past a
// limit, or if a feed that answers is not shown.
// Usage: node bench/traffic.mjs [DIST], where DIST is another build's dist/node to measure instead.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';

const [dist = 'dist/node', name, ...hosts] = process.argv.slice(2);
const HOSTS = 8;
const MAX_REQUESTS = 128;
const MAX_PEAK_MB = 600;
const CASES = {
  '3,000 hanging feeds inside one <let>': { feeds: 3000, path: 'hang', timeout: 5000 },
  '64 feeds of 9 MB': { feeds: 64, path: 'plain', timeout: 600_000 },
  '64 feeds of 9 MB, gzipped': { feeds: 64, path: 'gzip', timeout: 600_000 },
};

async function render({ feeds, path, timeout }) {
  const load = (entry) => import(pathToFileURL(resolve(dist, `${entry}.js`)));
  const [{ createEngine }, { rssreader, templateTags }, { Http }] = await Promise.all(
    ['index', 'plugins', 'services'].map(load),
  );
  const engine = createEngine({
    plugins: { ...templateTags, rssreader },
    providers: [{ token: Http, useValue: new Http({ allowHosts: hosts, timeout }) }],
    timeout,
    onDiagnostic() {},
  });
  const tag = (_, at) => `<rssreader url="http://${hosts[at % HOSTS]}/${path}/${at}" posts="1" style="%title%">`;
  const page = await engine.render(`<let name="a" be="1">${Array.from({ length: feeds }, tag).join('')}</let>`);
  const peak = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(JSON.stringify({ 'feeds shown': page.split('Bees').length - 1, 'peak MB': peak }));
  process.exit();
}

async function measure(name) {
  const item = `<item><title>Bees</title><description>${'hum '.repeat(22_000)}</description></item>`;
  const plain = Buffer.from(`<rss version="2.0"><channel>${item.repeat(100)}</channel></rss>`);
  const gzipped = gzipSync(plain);
  let [open, most] = [0, 0];
  const answer = ({ url }, response) => {
    most = Math.max(most, ++open);
    response.on('close', () => open--);
    if (url.startsWith('/plain')) response.end(plain);
    if (url.startsWith('/gzip')) response.setHeader('content-encoding', 'gzip').end(gzipped);
  };
  const servers = Array.from({ length: HOSTS }, () => createServer(answer).listen(0, '127.0.0.1', 4096));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const own = servers.map((server) => `127.0.0.1:${server.address().port}`);
  const { stdout } = await promisify(execFile)(process.execPath, [process.argv[1], dist, name, ...own]);
  for (const server of servers) server.close().closeAllConnections();
  return { case: name, 'most open requests': most, ...JSON.parse(stdout) };
}

if (name) await render(CASES[name]);
else {
  const rows = [];
  for (const each of Object.keys(CASES)) rows.push(await measure(each));
  console.table(rows);
  const isWrong = (row) => {
    const { feeds, path } = CASES[row.case];
    const isShown = row['feeds shown'] === (path === 'hang' ? 0 : feeds);
    return !isShown || row['most open requests'] > MAX_REQUESTS || row['peak MB'] > MAX_PEAK_MB;
  };
  if (rows.some(isWrong)) process.exitCode = 1;
}
