import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text as readText } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import compression from 'compression';
import express5 from 'express';
import express4 from 'express4';
import { createEngine } from 'tagloom';
import { smartTags } from 'tagloom/express';
import { afterAll, describe, expect, it } from 'vitest';
import { ask, decoded, gate, open } from '../../support/http-client.js';
import { serve } from '../../support/server.js';

const FILLER = 'x'.repeat(3000);
const SOURCE = `<p>${FILLER}<hi/> é</p>`;
const RENDERED = `<p>${FILLER}Hello é</p>`;
const engine = createEngine({ plugins: { hi: async () => 'Hello', who: ({ data }) => data.user } });

const folder = mkdtempSync(join(tmpdir(), 'tagloom-express-'));
writeFileSync(join(folder, 'page.html'), SOURCE);
writeFileSync(join(folder, 'page.txt'), SOURCE);
afterAll(() => rmSync(folder, { recursive: true }));

const length = String(Buffer.byteLength(SOURCE));
const WAYS = {
  send: (_req, res) => res.send(SOURCE),
  'send with a buffer': (_req, res) => res.type('html').send(Buffer.from(SOURCE)),
  render: (_req, res) => res.render('page.html'),
  sendFile: (_req, res) => res.sendFile(join(folder, 'page.html')),
  pipe: (_req, res) => Readable.from([...SOURCE]).pipe(res.type('html')),
  pipeline: (_req, res) => pipeline([...SOURCE], res.type('html')),
  'writeHead with an object': (_req, res) =>
    res.writeHead(200, { 'Content-Type': 'text/html', 'Content-Length': length }).end(SOURCE),
  'writeHead with a message and a list': (_req, res) =>
    res.writeHead(200, 'Fine', ['Content-Type', 'text/html', 'Content-Length', length]).end(SOURCE),
  'writeHead with pairs': (_req, res) =>
    res
      .writeHead(200, [
        ['Content-Type', 'text/html'],
        ['Content-Length', length],
      ])
      .end(SOURCE),
  flushHeaders(_req, res) {
    res.type('html').flushHeaders();
    res.end(Buffer.from(SOURCE).toString('hex'), 'hex');
  },
};

describe.each([
  ['Express 5', express5],
  ['Express 4', express4],
])('%s', (_name, express) => {
  function site(...layers) {
    const app = express().set('views', folder);
    app.engine('html', (_path, _options, done) => done(null, SOURCE));
    return serve(app.use(...layers));
  }

  it('states the length of a page that is finished at once, and of no other', async () => {
    const plugins = {
      quick: async () => 'é',
      late: () => new Promise((done) => setImmediate(() => setImmediate(done, 'é'))),
    };
    const { url } = await site(smartTags(createEngine({ plugins })), (req, res) =>
      res.send(`a<${req.path.slice(1)}/>`),
    );
    const answers = await Promise.all(['/quick', '/late'].map((path) => ask(url, path)));
    expect(answers.map(({ text, headers }) => [text, headers['content-length']])).toEqual([
      ['aé', '3'],
      ['aé', undefined],
    ]);
  });

  describe.each([
    ['alone', () => [smartTags(engine)], undefined],
    ['behind compression', () => [compression(), smartTags(engine)], 'gzip'],
    ['ahead of compression', () => [smartTags(engine), compression()], undefined],
  ])('%s', (_order, layers, coding) => {
    it.each([...Object.keys(WAYS), 'express.static'])('renders a page from %s', async (way) => {
      const { url } = await site(...layers(), WAYS[way] ?? express.static(folder));
      const response = await open(url, '/page.html', { headers: { 'accept-encoding': 'gzip' } });
      expect(await readText(decoded(response))).toBe(RENDERED);
      expect(response.headers['content-encoding']).toBe(coding);
    });

    it('pipes a large file that is no page', async () => {
      const chunks = Array(100).fill(FILLER.repeat(20));
      const { url } = await site(...layers(), (_req, res) => pipeline(chunks, res.type('txt')));
      const response = await open(url, '/', { headers: { 'accept-encoding': 'gzip' } });
      expect((await readText(decoded(response))).length).toBe(6_000_000);
    });
  });

  it.each([
    { range: 'bytes=3000-3010' },
    { range: 'bytes=3000-3010', accept: 'text/html' },
    { 'if-none-match': '*' },
    { 'if-modified-since': 'Fri, 01 Jan 2100 00:00:00 GMT' },
  ])('gives a whole, fresh page for %j', async (headers) => {
    for (const handler of [express.static(folder), WAYS.sendFile, WAYS.send]) {
      const { url } = await site(smartTags(engine), handler);
      expect(await ask(url, '/page.html', { headers })).toMatchObject({ status: 200, text: RENDERED });
    }
  });

  it('leaves other files their 206 and 304', async () => {
    const { url } = await site(smartTags(engine), express.static(folder));
    const piece = await ask(url, '/page.txt', { headers: { range: 'bytes=3003-3007' } });
    expect(piece).toMatchObject({ status: 206, text: '<hi/>' });
    expect((await ask(url, '/page.txt', { headers: { 'if-none-match': piece.headers.etag } })).status).toBe(304);
  });

  it('leaves a download as it is', async () => {
    const { url } = await site(smartTags(engine), (_req, res) => res.download(join(folder, 'page.html')));
    expect(await ask(url)).toMatchObject({ text: SOURCE, headers: { 'content-length': length } });
  });

  it("replaces Express's own 404, and lifts its policy", async () => {
    const { url } = await site(smartTags(engine, { statusPages: { 404: '<hi/> {{ status }}' } }));
    const { status, text, headers } = await ask(url);
    expect([status, text, headers['content-security-policy']]).toEqual([404, 'Hello 404', undefined]);
  });

  it('shows the options what later middleware set, and the path without a router having cut it', async () => {
    const options = { skip: (req) => req.path === '/blog/raw', data: (_req, res) => res.locals };
    const router = express.Router().use((_req, res) => {
      res.locals.user = 'Ada';
      res.send('<who/>');
    });
    const { url } = await site(smartTags(engine, options), express.Router().use('/blog', router));
    expect((await ask(url, '/blog/post')).text).toBe('Ada');
    expect((await ask(url, '/blog/raw')).text).toBe('<who/>');
  });

  it('scans once when it is mounted twice', async () => {
    const twice = createEngine({ plugins: { hi: () => '[bye]', bye: () => 'scanned again' }, syntaxes: ['bracket'] });
    const { url } = await site(smartTags(twice), smartTags(twice), (_req, res) => res.send('[hi]'));
    expect((await ask(url)).text).toBe('[bye]');
  });

  it('drops the ETag of a page, and of nothing else', async () => {
    const hashed = [];
    const etag = (body) => `"${hashed.push(String(body))}"`;
    const app = express().set('etag', etag);
    app.use('/skip', smartTags(engine, { skip: () => true }), (_req, res) => res.send('skipped'));
    app.use(smartTags(engine));
    app.get('/', (_req, res) => res.send('page'));
    app.get('/json', (_req, res) => res.send(['json']));
    app.get('/download', (_req, res) => res.attachment('a.html').send('download'));
    const { url } = await serve(app);
    const etags = [];
    for (const path of ['/', '/skip', '/json', '/download']) etags.push((await ask(url, path)).headers.etag);
    expect(etags).toEqual([undefined, '"2"', '"3"', '"4"']);
    expect(hashed).toEqual(['page', 'skipped', '["json"]', 'download']);
  });

  it('refuses a header after send, as Node does, while the tags still run', async () => {
    const slow = createEngine({ plugins: { slow: async () => 'late' } });
    let code;
    const { url } = await site(smartTags(slow), (_req, res) => {
      try {
        res.send('<slow/>').setHeader('x-late', '1');
      } catch (error) {
        code = error.code;
      }
    });
    expect([(await ask(url)).text, code]).toEqual(['late', 'ERR_HTTP_HEADERS_SENT']);
  });

  it('has sent the headers once send returns', async () => {
    let isSent;
    const { url } = await site(smartTags(engine), (_req, res) => {
      isSent = res.send(SOURCE).headersSent;
    });
    await ask(url);
    expect(isSent).toBe(true);
  });
});

describe('node:http', () => {
  const site = (handler) => {
    const middleware = smartTags(engine);
    return serve((req, res) => middleware(req, res, () => handler(res.setHeader('content-type', 'text/html'))));
  };

  it('calls back each write and the end, and lets a writer use its buffer again', async () => {
    const ended = gate();
    const { url } = await site(async (res) => {
      const buffer = Buffer.alloc(8);
      for (const part of ['<hi/>abc', '<hi/>def']) await new Promise((done) => res.write(buffer.fill(part), done));
      buffer.fill('!');
      res.end(ended.open);
    });
    expect((await ask(url)).text).toBe('HelloabcHellodef');
    await ended.opened;
  });

  it('tells a writer that waits with once when to go on, and forgets it', async () => {
    let waits = 0;
    const { url } = await site(async (res) => {
      for (let count = 0; count < 40; count++) {
        if (res.write(`<hi/>${FILLER.repeat(500)}`)) continue;
        await once(res, 'drain');
        waits++;
      }
      res.end();
    });
    expect((await ask(url)).bytes.length).toBe(40 * 1_500_005);
    expect(waits).toBeGreaterThan(10);
  });

  it('takes a pipe that starts while the socket is still full', async () => {
    const { url } = await site(async (res) => {
      res.write(FILLER.repeat(30));
      await new Promise(setImmediate);
      // The socket may have taken it all by now, so the state that `pipe` asks for is staged.
      Object.defineProperty(res, 'writableNeedDrain', { value: true });
      Readable.from(['<hi/>']).pipe(res);
      res.emit('drain');
    });
    expect((await ask(url)).text.slice(-6)).toBe('xHello');
  });

  it("lets the app's source run to its end when the body is not wanted", async () => {
    const ended = gate();
    async function* slowly() {
      for (let count = 0; count < 5; count++) yield await new Promise((done) => setImmediate(done, '<hi/>'));
      ended.open('read');
    }
    const { url } = await site((res) => Readable.from(slowly(), { highWaterMark: 1 }).pipe(res));
    await ask(url, '/', { method: 'HEAD' });
    expect(await ended.opened).toBe('read');
  });

  it('ignores what comes after the end', async () => {
    const { url } = await site((res) => res.end('<hi/>').end('again').write('more'));
    expect((await ask(url)).text).toBe('Hello');
  });

  it('keeps the length that Node gives a body that is no page', async () => {
    const { url } = await site((res) => res.setHeader('content-type', 'text/plain').end('é<hi/>'));
    expect(await ask(url)).toMatchObject({ text: 'é<hi/>', headers: { 'content-length': '7' } });
  });

  it('keeps each cookie in a list given to writeHead', async () => {
    const { url } = await site((res) => res.writeHead(201, ['Set-Cookie', 'a=1', 'Set-Cookie', 'b=2']).end('<hi/>'));
    expect(await ask(url)).toMatchObject({ status: 201, text: 'Hello', headers: { 'set-cookie': ['a=1', 'b=2'] } });
  });
});
