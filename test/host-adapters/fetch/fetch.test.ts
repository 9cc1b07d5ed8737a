import { once } from 'node:events';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { createEngine, definePlugin } from 'tagloom';
import { transformResponse, withSmartTags } from 'tagloom/fetch';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { decompress as decompressOnEdge } from '../../../host-adapters/hosts/fetch/decompress.edge.js';
import { inChunks } from '../../support/engine.js';
import { gate } from '../../support/http-client.js';
import { serve } from '../../support/server.js';

const engine = createEngine({ plugins: { hi: () => 'Hello' } });
const page = (body, headers = {}) => new Response(body, { headers: { 'content-type': 'text/html', ...headers } });
const CODINGS = [
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['br', brotliCompressSync],
];

describe('transformResponse', () => {
  it('needs no request, unless an option is a function', async () => {
    expect(await (await transformResponse(engine, page('<hi/>'))).text()).toBe('Hello');
    await expect(transformResponse(engine, page(''), { data: () => ({}) })).rejects.toThrow('Pass { request } too');
  });

  it('gives back the same object for what it leaves alone', async () => {
    const [json, skipped] = [Response.json('<hi/>'), page('<hi/>')];
    expect(await transformResponse(engine, json)).toBe(json);
    expect(await transformResponse(engine, skipped, { request: new Request('http://a'), skip: () => true })).toBe(
      skipped,
    );
  });

  it('never scans its own output', async () => {
    const twice = createEngine({ plugins: { hi: () => '[hi]!' }, syntaxes: ['bracket'] });
    expect(await (await transformResponse(twice, await transformResponse(twice, page('[hi]')))).text()).toBe('[hi]!');
  });

  it('says so when the body has been read', async () => {
    const response = page('<hi/>');
    await response.text();
    await expect(transformResponse(engine, response)).rejects.toThrow('has been read');
  });

  it.each(CODINGS)('takes what fetch has already decompressed from %s', async (coding, compress) => {
    const headers = { 'content-type': 'text/html', 'content-encoding': coding };
    const { url } = await serve((_req, res) => res.writeHead(200, headers).end(compress('Grüße <hi/>')));
    const fetched = await fetch(url);
    const response = await transformResponse(engine, new Response(fetched.body, fetched));
    expect([await response.text(), response.headers.get('content-encoding')]).toEqual(['Grüße Hello', null]);
  });

  it('tells a compressed page from a plain one, in any chunking', async () => {
    const texts = fc.string({ unit: 'grapheme', maxLength: 300 }).filter((text) => !text.includes('<'));
    const cases = [texts, fc.constantFrom(...CODINGS), fc.boolean(), fc.integer({ min: 1, max: 600 })];
    const property = fc.asyncProperty(...cases, async (text, [coding, compress], isPlain, size) => {
      const bytes = isPlain ? Buffer.from(`${text}<hi/>`) : compress(`${text}<hi/>`);
      const response = page(ReadableStream.from(inChunks(bytes, size)), { 'content-encoding': coding });
      expect(await (await transformResponse(engine, response)).text()).toBe(`${text}Hello`);
    });
    await fc.assert(property, { seed: 4, numRuns: 300 });
  });

  it('decompresses on an edge runtime with what it has', async () => {
    const bytes = gzipSync('page');
    expect(await new Response(decompressOnEdge(page(bytes).body, 'gzip', bytes)).text()).toBe('page');
    expect(decompressOnEdge(page(bytes).body, 'compress', bytes)).toBeUndefined();
  });
});

describe('withSmartTags', () => {
  it("passes on the host's own request and its other arguments", async () => {
    const request = new Request('http://a/', { headers: { 'accept-encoding': 'zstd' } });
    const handler = withSmartTags(engine, (given, env) => page(`${given === request} ${env} <hi/>`));
    expect(await (await handler(request, 'env')).text()).toBe('true env Hello');
  });

  it('copies a request whose headers are immutable, as on Workers', async () => {
    const request = new Request('http://a/', { headers: { accept: 'text/html', range: 'bytes=0-1' } });
    request.headers.delete = () => {
      throw new TypeError('immutable');
    };
    const handler = withSmartTags(engine, ({ headers }) => page(`${headers.get('range')}`));
    expect(await (await handler(request)).text()).toBe('null');
  });

  it("aborts the tags with the request's signal", async () => {
    const [started, aborted] = [gate(), gate()];
    const slow = ({ signal }) => {
      started.open();
      return once(signal, 'abort').then(aborted.open);
    };
    const controller = new AbortController();
    const request = new Request('http://a/', { signal: controller.signal });
    const response = await withSmartTags(createEngine({ plugins: { slow } }), () => page('<slow/>'))(request);
    await started.opened;
    controller.abort();
    await aborted.opened;
    await expect(response.text()).rejects.toThrow(request.signal.reason.message);
  });

  it('refuses an app in place of its handler', () => {
    expect(() => withSmartTags(engine, { fetch() {} })).toThrow('such as app.fetch');
  });
});

describe('actions under a fetch handler', () => {
  const handlerFor = (action, options) =>
    withSmartTags(createEngine({ plugins: { act: definePlugin({ action }) } }), () => page('app'), options);
  const post = (body, headers) =>
    new Request('http://inner/_tagloom/act', { method: 'POST', body, headers, duplex: 'half' });

  it("get the body, the visitor's origin and address, and their answer stays as it is", async () => {
    const action = async (request, { clientAddress }) =>
      page(`<act/> ${request.url} ${clientAddress} ${await request.text()}`);
    const direct = handlerFor(action, { clientAddress: (_request, info) => info.address });
    const headers = { 'x-forwarded-for': '192.0.2.1', 'x-forwarded-host': 'site.test', 'x-forwarded-proto': 'https' };
    expect(await (await direct(post('body', headers), { address: '::ffff:192.0.2.9' })).text()).toBe(
      '<act/> http://inner/_tagloom/act 192.0.2.9 body',
    );
    expect(await (await handlerFor(action, { trustProxy: true })(post('body', headers))).text()).toBe(
      '<act/> https://site.test/_tagloom/act 192.0.2.1 body',
    );
  });

  it('say so when the body has been read', async () => {
    const request = post('body');
    await request.text();
    await expect(handlerFor(() => page(''))(request)).rejects.toThrow('has been read before its action could');
  });

  it('have the rest of a refused upload discarded, for ten seconds', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => void vi.useRealTimers());
    const [taken, cancel] = [gate(), vi.fn()];
    let chunks = 0;
    const pull = (controller) => (++chunks < 100 ? controller.enqueue(new Uint8Array(1)) : taken.open());
    const refuse = (request) => request.body.cancel().then(() => new Response(null, { status: 413 }));
    expect((await handlerFor(refuse)(post(new ReadableStream({ pull, cancel })))).status).toBe(413);
    await taken.opened;
    expect(cancel).not.toHaveBeenCalled();
    await vi.advanceTimersByTimeAsync(10_000);
    expect(cancel).toHaveBeenCalled();
  });
});
