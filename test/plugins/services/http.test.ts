import { once } from 'node:events';
import { createServer } from 'node:net';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { Http } from 'tagloom/services';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../../support/server.js';
import { client } from './http-support.js';

const read = async (http, url, init?) => (await http.fetch(url, init)).text();

async function echo(request, response) {
  const to = new URL(request.url, 'http://x').searchParams;
  if (to.has('to')) return response.writeHead(Number(to.get('status') ?? 302), { location: to.get('to') }).end('moved');
  let body = '';
  for await (const chunk of request) body += chunk;
  response.end(`${request.method} ${body}`);
}

describe('Http', () => {
  it("gives the runtime's own Response, and sends a User-Agent", async () => {
    const site = await serve((_, response) => response.writeHead(404, { 'set-cookie': ['a=1', 'b=2'] }).end('gone'));
    const response = await client().fetch(`${site.url}/x#part`);
    expect(response).toBeInstanceOf(Response);
    expect([response.status, response.url, response.redirected]).toEqual([404, `${site.url}/x`, false]);
    expect(response.headers.getSetCookie()).toEqual(['a=1', 'b=2']);
    expect(await response.text()).toBe('gone');
    await read(client({ userAgent: 'Mine/1' }), site.url);
    expect(site.requests.map(({ headers }) => headers['user-agent'])).toEqual([
      expect.stringContaining('Tagloom'),
      'Mine/1',
    ]);
  });

  it('reuses connections', async () => {
    const site = await serve(echo);
    const http = client();
    for (let count = 0; count < 10; count++) await read(http, site.url);
    expect(new Set(site.requests.map(({ socket }) => socket)).size).toBeLessThanOrEqual(2);
  });

  it.each([
    ['gzip', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['br', brotliCompressSync],
  ])('decompresses %s, and counts maxBytes after that', async (encoding, compress) => {
    const site = await serve((_, response) =>
      response.setHeader('content-encoding', encoding).end(compress('é'.repeat(5000))),
    );
    const response = await client({ maxBytes: 10_000 }).fetch(site.url);
    expect([response.headers.get('content-encoding'), response.headers.get('content-length')]).toEqual([null, null]);
    expect(await response.text()).toBe('é'.repeat(5000));
    await expect(read(client(), site.url, { maxBytes: 9999 })).rejects.toThrow('over 9999 bytes, the maxBytes option');
  });

  it('takes headers of 200 kB, and refuses 300', async () => {
    const site = await serve(({ url }, response) => response.setHeader('x-tags', 'a'.repeat(url.slice(1))).end('ok'));
    expect(await read(client(), `${site.url}/200000`)).toBe('ok');
    await expect(read(client(), `${site.url}/300000`)).rejects.toThrow('Headers Overflow');
  });

  it('sends a web FormData', async () => {
    const site = await serve(echo);
    const body = new FormData();
    body.set('name', 'Ada');
    expect(await read(client(), site.url, { method: 'post', body })).toMatch(/^POST --.*name="name"\r\n\r\nAda/s);
    expect(site.requests[0].headers['content-type']).toContain('multipart/form-data; boundary=');
  });

  it.each([204, 304])('gives a %i without a body', async (status) => {
    const site = await serve((_, response) => response.writeHead(status).end());
    expect(await client().fetch(site.url)).toMatchObject({ status, body: null });
  });

  it.each([
    [{ timeout: 0 }, 'timeout must be a number'],
    [{ maxRequests: 0 }, 'maxRequests must be a number'],
    [{ maxBytesInFlight: '1' }, 'maxBytesInFlight must be a number'],
    [{ maxBytes: '10' }, 'maxBytes must be a number'],
    [{ allowHosts: 'localhost' }, 'must be an array'],
    [{ allowHosts: ['http://localhost'] }, '"http://localhost" is not a host'],
    [{ allowHosts: ['*.example.test'] }, 'no scheme, path or wildcard'],
  ])('refuses the options %j', (options, message) => {
    expect(() => new Http(options)).toThrow(message);
  });
});

describe('redirects', () => {
  it('follows five, and no more', async () => {
    const site = await serve(({ url }, response) => {
      const left = Number(url.slice(1));
      response.writeHead(left ? 301 : 200, { location: `/${left - 1}` }).end('end');
    });
    expect(await client().fetch(`${site.url}/5`)).toMatchObject({
      status: 200,
      url: `${site.url}/0`,
      redirected: true,
    });
    await expect(client().fetch(`${site.url}/6`)).rejects.toThrow('redirects more than 5 times');
    expect((await client().fetch(`${site.url}/1`, { redirect: 'manual' })).status).toBe(301);
    await expect(client().fetch(`${site.url}/1`, { redirect: 'error' })).rejects.toThrow('it redirects');
  });

  it.each([
    [302, 'GET '],
    [303, 'GET '],
    [307, 'POST hi'],
    [308, 'POST hi'],
  ])('after a %i, a POST arrives as %j', async (status, arrives) => {
    const site = await serve(echo);
    expect(await read(client(), `${site.url}/?to=/b&status=${status}`, { method: 'POST', body: 'hi' })).toBe(arrives);
  });

  it('follows a Location in raw UTF-8', async () => {
    const site = await serve(({ url }, response) =>
      response.writeHead(url === '/' ? 302 : 200, { location: Buffer.from('/käse').toString('latin1') }).end(),
    );
    expect((await client().fetch(site.url)).url).toBe(`${site.url}/k%C3%A4se`);
  });

  it('keeps credentials within their origin', async () => {
    const [first, second] = [await serve(echo), await serve(echo)];
    const headers = { cookie: 'a=1', 'x-api-key': 'k', accept: 'text/xml' };
    const away = encodeURIComponent(`/?to=${second.url}`);
    await read(client(), `http://ada:p%40ss@${first.host}/?to=${away}`, { headers });
    const sent = { ...headers, authorization: `Basic ${btoa('ada:p@ss')}` };
    expect(first.requests.map((request) => request.headers)).toMatchObject([sent, sent]);
    expect(Object.keys(sent).filter((name) => name in second.requests[0].headers)).toEqual(['accept']);
  });
});

describe('a server that misbehaves', () => {
  it.each([
    ['never answers', () => {}],
    ['stops in the body', (_, response) => response.write('a')],
  ])('meets the deadline and loses its socket if it %s', async (_, handler) => {
    const site = await serve((request, response) =>
      request.url === '/bad' ? handler(request, response) : response.end(),
    );
    const http = client();
    await read(http, site.url);
    await expect(read(http, `${site.url}/bad`, { timeout: 500 })).rejects.toMatchObject({
      name: 'TimeoutError',
      message: `Can't fetch ${site.url}/bad: no full answer within 500 ms, the timeout option of Http`,
    });
    await site.requests[1].closed;
    expect(await read(http, site.url)).toBe('');
  });

  it('loses its socket if it never finishes the TLS handshake', async () => {
    const server = createServer().listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    const leaving = new AbortController();
    const failed = client()
      .fetch(`https://127.0.0.1:${server.address().port}`, leaving)
      .catch((error) => error);
    const [socket] = await once(server, 'connection');
    leaving.abort('left');
    expect(await failed).toBe('left');
    await new Promise((closed) =>
      socket
        .on('error', () => {})
        .on('close', closed)
        .resume(),
    );
  });

  it('is cut off if its body never ends', async () => {
    const site = await serve((_, response) => {
      const more = () => response.write(Buffer.alloc(65_536), (error) => error || more());
      more();
    });
    await expect(read(client(), site.url)).rejects.toThrow('over 10485760 bytes');
    await site.requests[0].closed;
  });

  it('is refused at once if it declares too much', async () => {
    const site = await serve((_, response) => response.writeHead(200, { 'content-length': 2 ** 32 }).flushHeaders());
    await expect(read(client(), site.url)).rejects.toThrow('maxBytes');
    await site.requests[0].closed;
  });

  it('fails the read if it cuts the body short', async () => {
    const site = await serve((_, response) =>
      response.writeHead(200, { 'content-length': 9 }).write('a', () => response.destroy()),
    );
    await expect(read(client(), site.url)).rejects.toThrow(`Can't fetch ${site.url}/: `);
  });

  it('is named if its status is none', async () => {
    const site = await serve((_, response) => response.writeHead(999).end());
    await expect(client().fetch(site.url)).rejects.toThrow('answered 999');
  });

  it('costs no other request its answer when some are aborted', async () => {
    const site = await serve(({ url }, response) => url === '/ok' && response.end('ok'));
    const http = client();
    const answers = [];
    for (let round = 0; round < 100; round++) {
      await read(http, `${site.url}/hang`, { timeout: 1 + (round % 4) }).catch(() => {});
      answers.push(await read(http, `${site.url}/ok`));
    }
    expect(answers).toEqual(Array(100).fill('ok'));
  });
});
