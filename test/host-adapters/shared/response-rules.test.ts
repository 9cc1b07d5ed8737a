import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { ask } from '../../support/http-client.js';
import { answering, HOST_NAMES, startHost, stderr } from './hosts.js';

const PAGE = '<p><hi/></p>';
const VALIDATORS = { etag: '"1"', 'last-modified': 'Mon, 01 Jan 2024 00:00:00 GMT', 'accept-ranges': 'bytes' };
const DESCRIBED = { ...VALIDATORS, 'content-length': String(PAGE.length) };

/** Honours Range and If-None-Match before it sets a type, as a server behind a proxy does. */
const fileServer = (type) => (req, res) => {
  const { range, 'if-none-match': known } = req.headers;
  if (known) return res.writeHead(304).end();
  if (!range) return answering(PAGE, { 'content-type': type })(req, res);
  if (range.includes(','))
    return answering(PAGE, { 'content-type': 'multipart/byteranges; boundary=b' }, 206)(req, res);
  const [from, to] = range.match(/\d+/g).map((digits) => Math.min(Number(digits), PAGE.length - 1));
  const headers = { 'content-type': type, 'content-range': `bytes ${from}-${to}/${PAGE.length}` };
  return answering(PAGE.slice(from, to + 1), headers, 206)(req, res);
};

describe.each(HOST_NAMES)('the response rules under %s', (host) => {
  const get = async (handler, options) => ask((await startHost(host, handler)).url, '/', options);

  it.each(['text/html', 'TEXT/HTML ; charset="UTF-8"', 'text/html; charset=unheard-of'])('renders %s', async (type) => {
    expect((await get(answering(PAGE, { 'content-type': type }))).text).toBe('<p>Hello</p>');
  });

  it.each([
    { 'content-type': 'application/json' },
    { 'content-type': 'application/rss+xml' },
    { 'content-type': 'text/html-sandboxed' },
    { 'content-disposition': 'Attachment; filename="a.html"' },
  ])('keeps the bytes and headers of %j', async (headers) => {
    const sent = { ...DESCRIBED, ...headers };
    expect(await get(answering(PAGE, sent))).toMatchObject({ text: PAGE, headers: sent });
  });

  it.each(['GET', 'HEAD'])('drops stale lengths and validators on %s', async (method) => {
    const { headers } = await get(answering(PAGE, { ...DESCRIBED, 'content-length': '12' }), { method });
    expect(Object.keys(VALIDATORS).filter((name) => name in headers)).toEqual([]);
    if (method === 'HEAD') expect(headers['content-length']).toBeUndefined();
  });

  it('sends all of a page that has grown', async () => {
    expect((await get(answering('<hi>', { 'content-length': '4' }))).text).toBe('Hello');
  });

  it('runs no tag for HEAD', async () => {
    let calls = 0;
    const { url } = await startHost(host, answering(PAGE), {}, { plugins: { hi: () => ++calls } });
    await ask(url, '/', { method: 'HEAD' });
    expect((await ask(url)).text).toBe('<p>1</p>');
  });

  it('keeps the status and every cookie', async () => {
    const cookies = ['a=1; Expires=Wed, 01 Jan 2031 00:00:00 GMT', 'b=2'];
    expect(await get(answering(PAGE, { 'set-cookie': cookies }, 410))).toMatchObject({
      status: 410,
      text: '<p>Hello</p>',
      headers: { 'set-cookie': cookies },
    });
  });

  it.each([200, 204])('passes an empty %i', async (status) => {
    expect(await get(answering('', {}, status))).toMatchObject({ status, text: '' });
  });

  it('takes the charset from the header, over a <meta>', async () => {
    const page = Buffer.from('<meta charset="utf-8">\xe9<hi a="\x80"/>', 'latin1');
    const cms = answering(page, { 'content-type': 'text/html; charset=windows-1252' });
    const { url } = await startHost(host, cms, {}, { plugins: { hi: ({ attrs }) => `${attrs.a}€М` } });
    expect((await ask(url)).bytes.toString('latin1')).toBe('<meta charset="utf-8">\xe9\x80\x80&#1052;');
  });

  it.each([
    ['gzip', gzipSync],
    ['X-GZIP', gzipSync],
    ['deflate', deflateSync],
    ['deflate', deflateRawSync],
    ['br', brotliCompressSync],
  ])('decompresses %s', async (coding, compress) => {
    const { text, headers } = await get(answering(compress(PAGE.repeat(9000)), { 'content-encoding': coding }));
    expect([text === '<p>Hello</p>'.repeat(9000), headers['content-encoding']]).toEqual([true, undefined]);
  });

  it('asks for no coding that it could not read', async () => {
    const echo = (req, res) => answering(req.headers['accept-encoding'], { 'content-type': 'x/y' })(req, res);
    for (const offer of ['zstd', 'gzip, deflate, br, zstd, dcb', '*']) {
      const { text } = await get(echo, { headers: { 'accept-encoding': offer, accept: 'text/html' } });
      expect(text).toMatch(/^(?:identity|gzip, deflate, br)$/);
    }
  });

  it('answers 502 for a page in such a coding', async () => {
    const logged = stderr();
    const headers = { 'content-encoding': 'compress', 'cache-control': 'max-age=600' };
    const answer = await get(answering(Buffer.from([0x1f, 0x9d, 1, 2]), headers));
    expect(answer).toMatchObject({ status: 502, headers: { 'cache-control': 'no-store' } });
    expect(logged()).toContain('Content-Encoding is "compress"');
  });

  it.each([
    { accept: 'text/html', range: 'bytes=3-7' },
    { accept: 'text/html', 'if-none-match': '"1"' },
    { accept: '*/*', range: 'bytes=0-524287' },
    { accept: '*/*', range: 'bytes=0-3,4-11' },
  ])('gives the whole page for %j', async (headers) => {
    const { status, text, headers: sent } = await get(fileServer('text/html'), { headers });
    expect([status, text, sent['content-range']]).toEqual([200, '<p>Hello</p>', undefined]);
  });

  it('never passes on a piece of a page', async () => {
    const { status, text } = await get(fileServer('text/html'), { headers: { accept: '*/*', range: 'bytes=3-7' } });
    // Middleware can't ask the app a second time.
    if (['Hono', 'cmsProxy', 'serve'].includes(host)) expect([status, text]).toEqual([200, '<p>Hello</p>']);
    else expect([status, text.includes('<hi')]).toEqual([416, false]);
  });

  it('refuses a piece that comes unasked', async () => {
    const { status, text } = await get(answering('<hi/>', { 'content-range': 'bytes 3-7/12' }, 206));
    expect([status, text.includes('<hi')]).toEqual([416, false]);
  });

  it('leaves other files their 206 and 304', async () => {
    const video = fileServer('video/mp4');
    expect(await get(video, { headers: { range: 'bytes=3-7' } })).toMatchObject({ status: 206, text: '<hi/>' });
    expect((await get(video, { headers: { 'if-none-match': '"1"' } })).status).toBe(304);
  });

  it('keeps the condition of a write', async () => {
    const echo = (req, res) => answering(req.headers['if-none-match'])(req, res);
    const headers = { accept: 'text/html', 'if-none-match': '*' };
    expect((await get(echo, { method: 'PUT', headers })).text).toBe('*');
  });
});
