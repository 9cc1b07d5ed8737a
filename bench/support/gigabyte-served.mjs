// Sends one page of 1 GB through `tagloom serve`, with every kind of unfinished part in it, and compares the server's
// memory after the first fifth with its peak. Needs Linux.
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { COMMAND, scratch, startServer } from './programs.mjs';

const PAGE_BYTES = 1e9;
const MAX_GROWTH = 1.25;

const text = '<div class="card"><p>Some words of an article, with a <a href="/x">link</a>.</p></div>\n'.repeat(1500);
const article = `<article><toc><h2>Beans</h2><p>Sow in May.<footnote>Or in April.</footnote> <sale></p></article>`;
const block = Buffer.from(`${text}${article}<soon>${text}`);

function* page() {
  yield Buffer.from('<html><head><meta charset="utf-8"></head><body><subscribe to="a"/><publish to="a">A</publish>');
  for (let sent = 0; sent < PAGE_BYTES; sent += block.length) yield block;
  yield Buffer.from('</body></html>');
}

const cms = createServer((request, response) => {
  response.writeHead(200, { 'content-type': 'text/html', 'cache-control': 'public, max-age=3600' });
  if (request.url === '/page') Readable.from(page(), { objectMode: false }).pipe(response);
  else response.end();
});
await once(cms.listen(0, '127.0.0.1'), 'listening');

writeFileSync(
  join(scratch, 'tagloom.config.mjs'),
  `import { footnote, toc } from '${import.meta.resolve('tagloom/plugins')}';
  const sale = { body: 'none', freshness: () => ({ maxAge: 60, labels: ['sale'] }), render: () => 'Sale' };
  const soon = { body: 'none', render: () => new Promise((resolve) => setTimeout(resolve, 2, 'Soon')) };
  export default { plugins: { footnote, toc, sale, soon }, onDiagnostic() {} };`,
);
const upstream = `http://127.0.0.1:${cms.address().port}`;
const { url, pid } = await startServer((port) => [
  process.execPath,
  COMMAND,
  'serve',
  '--upstream',
  upstream,
  '--port',
  port,
]);
const peakMegabytes = () => Number(/^VmHWM:\s+(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1000;

const [response] = await once(get(`${url}/page`), 'response');
let received = 0;
let early;
for await (const chunk of response) {
  received += chunk.length;
  if (received > PAGE_BYTES / 5) early ??= peakMegabytes();
}
const peak = peakMegabytes();
console.log(`Through serve, a page of 1 GB took ${peak.toFixed(0)} MB, and its first fifth ${early.toFixed(0)} MB.`);
process.exit(received > PAGE_BYTES && peak <= early * MAX_GROWTH ? 0 : 1);
