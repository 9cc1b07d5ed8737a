import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { rss, serveFeed } from '../plugins/rssreader/support.js';
import { installPacked, ROOT, run } from '../support/packed.js';
import { startProgram } from '../support/process.js';
import { serve } from '../support/server.js';

const BUN = `@oven/bun-${process.platform}-${process.arch.replace('arm64', 'aarch64')}`;
const BANNER = /--banner:js="(.+)"/.exec(readFileSync(join(ROOT, 'docs/runtimes.md'), 'utf8'))[1];
const feed = (title) => rss(`<title>${title}</title>`);
const tag = (url) => `<rssreader url="${url}" style="%title%">`;
const until = (check) => vi.waitFor(check, { timeout: 30_000 });

let project, secure, env;
const inProject = (path) => join(project.dir, path);
const start = (program, ...args) => startProgram(program, args, project.dir, env);

beforeAll(async () => {
  const packages = [BUN, 'miniflare@4', 'deno@2', 'fastify@5', 'koa@3', 'astro@5', '@astrojs/node@9'];
  project = await installPacked({ from: join(ROOT, 'test/system/runtimes'), packages });
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1';
  await run('openssl', `${request} -subj /CN=Test -keyout ca.key -out ca.pem`.split(' '), project.dir);
  const leaf = '-subj /CN=localhost -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE';
  await run(
    'openssl',
    `${request} ${leaf} -CA ca.pem -CAkey ca.key -keyout key.pem -out cert.pem`.split(' '),
    project.dir,
  );
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => readFileSync(inProject(name)));
  secure = createServer({ key, cert }, (_, response) => response.end(feed('Sealed')));
  await once(secure.listen(0, '127.0.0.1'), 'listening');
  env = {
    SECURE_HOST: `localhost:${secure.address().port}`,
    NODE_EXTRA_CA_CERTS: inProject('ca.pem'),
    DENO_CERT: inProject('ca.pem'),
    DENO_DIR: inProject('.deno'),
    DENO_NO_UPDATE_CHECK: '1',
    DO_NOT_TRACK: '1',
    ASTRO_TELEMETRY_DISABLED: '1',
    HOST: '127.0.0.1',
    PORT: '0',
  };
});
afterAll(() => {
  secure?.close().closeAllConnections();
  project?.remove();
});

function bundle(entry, options) {
  const common = { absWorkingDir: project.dir, bundle: true, format: 'esm', logLevel: 'error' };
  return build({ ...common, entryPoints: [entry], outfile: `out/${entry}`, ...options });
}

async function startWorkerd() {
  await bundle('worker.mjs', { conditions: ['workerd', 'worker', 'browser'] });
  const { Miniflare } = createRequire(inProject('package.json'))('miniflare');
  const script = readFileSync(inProject('out/worker.mjs'), 'utf8');
  const workerd = new Miniflare({
    modules: true,
    script,
    cf: false,
    host: '127.0.0.1',
    compatibilityDate: '2025-09-01',
  });
  return { url: (await workerd.ready).origin, stop: () => workerd.dispose() };
}

function startDeno() {
  const libc = process.platform === 'linux' ? '-glibc' : '';
  const deno = inProject(`node_modules/@deno/${process.platform}-${process.arch}${libc}/deno`);
  return start(deno, 'run', '--allow-net', '--allow-env', 'deno.mjs');
}

async function startAstro() {
  await run(inProject('node_modules/.bin/astro'), ['build'], inProject('astro'), env);
  return start(process.execPath, 'astro/dist/server/entry.mjs');
}

async function startBundle() {
  await bundle('koa.mjs', { platform: 'node', banner: { js: BANNER } });
  return start(process.execPath, 'out/koa.mjs');
}

/** A feed server that answers when it is told to. */
async function heldFeed() {
  const held = [];
  const site = await serve((_, response) => held.push(response));
  return { url: site.url, held, asked: (count) => until(() => expect(held).toHaveLength(count)) };
}

describe.each([
  ['workerd', startWorkerd],
  ['Bun', () => start(inProject(`node_modules/${BUN}/bin/bun`), 'bun.mjs')],
  ['Deno', startDeno],
  ['Fastify', () => start(process.execPath, 'fastify.mjs')],
  ['Koa', () => start(process.execPath, 'koa.mjs')],
  ['Astro', startAstro],
  ["an ES module from esbuild, with the docs' banner", startBundle],
])('on %s', (name, startHost) => {
  let host;
  beforeAll(async () => {
    host = await startHost();
  });
  afterAll(() => host?.stop());
  const ask = async (query, init = {}) => (await fetch(`${host.url}/?${new URLSearchParams(query)}`, init)).text();
  const render = (page, init) => ask({ page }, init);

  it('renders a compressed XML feed', async () => {
    const site = await serve((_, response) =>
      response.setHeader('content-encoding', 'gzip').end(gzipSync(feed('Bées'))),
    );
    expect(await render(`<p>© <year/>: ${tag(site.url)}.</p>`)).toBe('<p>© 2030: Bées.</p>');
  });

  it("routes an action, with its body and the visitor's address", async () => {
    const response = await fetch(`${host.url}/_tagloom/echo`, {
      method: 'POST',
      body: 'Hi',
      headers: { origin: host.url },
    });
    expect(await response.text()).toBe('Hi from 127.0.0.1');
  });

  it('makes one request for three concurrent misses', async () => {
    const [slow, arrivals] = [await heldFeed(), await serveFeed(feed('!'))];
    const pages = Promise.all([1, 2, 3].map((page) => render(tag(slow.url) + tag(`${arrivals.url}/${page}`))));
    await until(() => expect(arrivals.requests).toHaveLength(3));
    await slow.asked(1);
    slow.held[0].end(feed('Bees'));
    expect([await pages, slow.held.length]).toEqual([Array(3).fill('Bees!'), 1]);
  });

  it('refuses a loopback server by name, also after a redirect', async () => {
    const inner = await serveFeed(feed('Secret'));
    const url = `http://localhost:${inner.port}/`;
    const outer = await serve((_, response) => response.writeHead(302, { location: url }).end());
    for (const each of [url, outer.url, `http://[::ffff:127.0.0.1]:${inner.port}/`]) {
      expect(await render(tag(each))).toMatch(/is not a public (address|name).*allowHosts/);
    }
    expect(inner.requests).toEqual([]);
  });

  if (name !== 'workerd') {
    it('checks a certificate against the name in the URL', async () => {
      expect(await render(tag(`https://${env.SECURE_HOST}/`))).toBe('Sealed');
      expect(await render(tag(`https://127.0.0.1:${secure.address().port}/`))).toMatch(/Can.+t fetch.*(cert|altname)/i);
    });
    return;
  }

  it('drops a feed that another request invalidates', async () => {
    const site = await serve((_, response) => response.end(feed(`Issue ${site.requests.length}`)));
    const seen = [await render(tag(site.url)), await render(tag(site.url)), await ask({ invalidate: 'rssreader' })];
    expect([...seen, await render(tag(site.url))]).toEqual(['Issue 1', 'Issue 1', 'true', 'Issue 2']);
  });

  it('takes over a load that ended with the request that began it', async () => {
    const [slow, gate] = [await heldFeed(), await heldFeed()];
    const first = ask({ load: slow.url, until: gate.url });
    await Promise.all([slow.asked(1), gate.asked(1)]);
    const second = ask({ load: slow.url, tell: gate.url });
    await gate.asked(2);
    for (const response of gate.held) response.end();
    await first;
    await slow.asked(2);
    slow.held[1].end('second');
    expect(await second).toBe('second');
  });
});

it('tells an ES module from esbuild which banner it lacks', async () => {
  const site = await serveFeed(feed('Bees'));
  const program = `import { engineFor } from './site.mjs'; console.log(await engineFor().render('${tag(site.url)}'));`;
  writeFileSync(inProject('bare.mjs'), program);
  await bundle('bare.mjs', { platform: 'node' });
  const { stdout } = await project.node(['out/bare.mjs']);
  expect(stdout.replaceAll('&#39;', "'")).toContain(BANNER);
});
