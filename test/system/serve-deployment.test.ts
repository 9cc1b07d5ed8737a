import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, createServer, request } from 'node:https';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { answering } from '../host-adapters/shared/hosts.js';
import { writeFiles } from '../support/command.js';
import { ask, gate, reading } from '../support/http-client.js';
import { makeCertificate, startNginx } from '../support/nginx.js';
import { startRedis } from '../support/redis.js';
import { metricsAt, startServe } from '../support/serve-command.js';
import { serve } from '../support/server.js';
import { stalledServer } from '../support/stalled-server.js';

const DOCS = readFileSync('docs/serve.md', 'utf8');
const CONFIG = fileURLToPath(new URL('fixtures/shared-cache.config.mjs', import.meta.url));
const FEED = '<rss version="2.0"><channel><item><title>Bees</title></item></channel></rss>';
const VISITORS = 8;

/** The unit, the nginx block and the config of the docs, with addresses on loopback. */
async function deploy(handler, files = {}, ...more) {
  const [cms, redis] = await Promise.all([serve(handler), startRedis()]);
  onTestFinished(redis.stop);
  const flags = /tagloom serve \\\n(.*?)\nExecReload/s.exec(DOCS)[1].replace('http://127.0.0.1:8000', cms.url);
  const args = [...flags.replace('9464', '0').match(/[^\s\\]+/g), '--config', CONFIG, '--allow-host', cms.host];
  const start = () =>
    startServe([...args, '--plugins', 'tags', ...more], { 'tags/v.html': 'v1', ...files }, { REDIS_URL: redis.url });
  const machines = await Promise.all([start(), start()]);
  const { root, cert } = makeCertificate();
  const port = await startNginx((listened) =>
    /```nginx\n(.*?)```/s
      .exec(DOCS)[1]
      .replace(/10\.0\.0\.(\d):8080/g, (_address, number) => new URL(machines[number - 1].url).host)
      .replace('listen 443', `listen 127.0.0.1:${listened}`)
      .replace('/var/cache/nginx', 'cache')
      .replaceAll('/etc/ssl/site', root),
  );
  const agent = new Agent({ keepAlive: true, ca: cert });
  onTestFinished(() => agent.destroy());
  const open = async (path, headers) =>
    (await once(request({ host: '127.0.0.1', port, path, agent, headers }).end(), 'response'))[0];
  return { cms, machines, port, cert, open };
}

describe('nginx before two servers on one Redis', () => {
  it('shows no error while one is reloaded and the other is killed', async () => {
    const { cms, machines, open } = await deploy((req, res) =>
      req.url === '/feed' ? res.end(FEED) : answering(`<v/> <rssreader url="${cms.url}/feed"> end`)(req, res),
    );
    const [reloaded, killed] = machines;
    expect(await readText(await open('/'))).toMatch(/^v1.*Bees.*end$/s);
    const [pages, errors, cut] = [[], [], []];
    let isOver = false;
    const visitors = Array.from({ length: VISITORS }, async () => {
      for (; !isOver; await sleep(10)) {
        const response = await open('/').catch((error) => void errors.push(error.message));
        // nginx can't retry an answer that it has begun to pass on.
        const text = response && (await readText(response).catch(() => void cut.push(response)));
        if (text !== undefined) (response.statusCode === 200 && /Bees.*end$/s.test(text) ? pages : errors).push(text);
      }
    });
    async function morePages() {
      const wanted = pages.length + 200;
      await expect.poll(() => pages.length, { timeout: 30_000 }).toBeGreaterThan(wanted);
    }

    await morePages();
    writeFiles(reloaded.cwd, { 'tags/v.html': 'v2' });
    reloaded.child.kill('SIGHUP');
    await reloaded.waitFor(/Reloaded/);
    await morePages();
    expect([errors, cut]).toEqual([[], []]);
    expect((await metricsAt(killed.admin))['requests_total{status="200"}']).toBeGreaterThan(50);
    await killed.stop('SIGKILL');
    await morePages();
    isOver = true;
    await Promise.all(visitors);

    expect(errors).toEqual([]);
    expect(cut.length).toBeLessThanOrEqual(VISITORS);
    expect(pages.at(-1)).toMatch(/^v2/);
    expect(cms.requests.filter(({ url }) => url === '/feed')).toHaveLength(1);
  });

  it('keeps public pages alone, and passes deferred tags, WebSockets and a page after Early Hints', async () => {
    const slow = gate();
    const tags = {
      'tags/slow.mjs': `export default { placeholder: () => 'Wait', render: async ({ attrs }) => (await fetch(attrs.url)).text() };`,
    };
    const handler = async (req, res) => {
      if (req.url === '/slow') return res.end(await slow.opened);
      if (req.url === '/hinted') res.writeEarlyHints({ link: '</a.css>; rel=preload; as=style' });
      const page = req.url === '/deferred' ? `<body><slow url="${cms.url}/slow"/><p>Last</p></body>` : '<v/>';
      const control = { '/own': 'private', '/kept': 'max-age=60' }[req.url];
      answering(page, control && { 'cache-control': control })(req, res);
    };
    const { cms, open, port, cert } = await deploy(handler, tags, '--defer', '10');
    const forged = { 'x-forwarded-for': '192.0.2.1', 'x-forwarded-host': 'evil.test' };
    for (const path of ['/kept', '/kept', '/own', '/own', '/hinted'])
      expect(await readText(await open(path, forged))).toBe('v1');
    expect(cms.requests.map(({ url }) => url)).toEqual(['/kept', '/own', '/own', '/hinted']);
    const told = { host: '127.0.0.1', 'x-forwarded-for': '127.0.0.1', 'x-forwarded-proto': 'https' };
    expect(cms.requests[0].headers).toMatchObject(told);

    const page = reading(await open('/deferred'));
    expect(await page.until('Last')).toContain('Wait');
    slow.open('Late');
    expect(await page.rest()).toContain('Late');

    new WebSocketServer({ server: cms.server }).on('connection', (socket) => socket.send('live'));
    const client = new WebSocket(`wss://127.0.0.1:${port}/kept`, { ca: cert });
    expect(String((await once(client, 'message'))[0])).toBe('live');
    client.terminate();
  });
});

describe('an upstream', () => {
  it('on HTTPS is trusted through NODE_EXTRA_CA_CERTS, under its own name', async () => {
    const { root, cert, key } = makeCertificate();
    const cms = createServer({ cert, key }, (req, res) =>
      answering(`<value of="1"/> ${req.socket.servername}`)(req, res),
    );
    new WebSocketServer({ server: cms }).on('connection', (socket) => socket.send('live'));
    await once(cms.listen(0, 'localhost'), 'listening');
    onTestFinished(() => cms.close().closeAllConnections());
    const flags = ['--upstream', `https://localhost:${cms.address().port}`, '--preserve-host'];
    const [wary, trusting] = await Promise.all([
      startServe(flags),
      startServe([...flags, '--workers', '1'], {}, { NODE_EXTRA_CA_CERTS: join(root, 'cert.pem') }),
    ]);
    expect((await ask(wary.url)).status).toBe(502);
    await wary.waitFor(/The upstream failed: self.signed certificate/);
    expect((await ask(trusting.url, '/', { headers: { host: 'example.com' } })).text).toBe('1 localhost');
    const client = new WebSocket(trusting.url);
    expect(String((await once(client, 'message'))[0])).toBe('live');
    client.terminate();
  });

  it('with a slow handshake is reached, though its other address is dead', async () => {
    const { port, wake } = await stalledServer('127.0.0.1', 0);
    const dead = createServer().on('connection', (socket) => socket.destroy());
    await once(dead.listen(port, '127.0.0.2'), 'listening');
    onTestFinished(() => dead.close());
    const config = `import dns from 'node:dns'; const { lookup } = dns; export default {};
      const addresses = ['127.0.0.1', '127.0.0.2'].map((address) => ({ address, family: 4 }));
      dns.lookup = (name, options, done) =>
        name === 'cms.test' ? (console.log('connecting'), setImmediate(done, null, addresses)) : lookup(name, options, done);`;
    const { url, waitFor } = await startServe(['--upstream', `http://cms.test:${port}`], {
      'tagloom.config.mjs': config,
    });

    const answer = ask(url);
    await waitFor(/connecting/);
    await sleep(500);
    wake();
    expect((await answer).text).toBe('127.0.0.1');
  });
});
