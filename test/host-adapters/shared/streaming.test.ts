import { once } from 'node:events';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { intercept } from '../../../host-adapters/shared/node/intercept.js';
import { ask, decoded, gate, open, reading } from '../../support/http-client.js';
import { serve } from '../../support/server.js';
import { answering, HOST_NAMES, startHost, stderr } from './hosts.js';

const MEGABYTE = 1_000_000;

/** Resolves once a count has stood still for a while. A loaded machine can only make that sooner. */
async function standstill(count) {
  for (let before = -1; before !== count(); await sleep(200)) before = count();
}

describe.each(HOST_NAMES)('streaming under %s', (host) => {
  it.each(['identity', 'gzip', 'br'])('sends the head as %s while a tag is still running', async (coding) => {
    const slow = gate();
    const cms = answering('<head></head><slow/>.');
    const { url } = await startHost(host, cms, {}, { plugins: { slow: () => slow.opened }, timeout: 60_000 });
    const page = reading(decoded(await open(url, '/', { headers: { 'accept-encoding': coding } })));
    expect(await page.until('</head>')).toBe('<head></head>');
    slow.open('done');
    expect(await page.rest()).toBe('<head></head>done.');
  });

  it('aborts the tags when the visitor leaves', async () => {
    const aborted = gate();
    const slow = ({ signal }) => once(signal, 'abort').then(aborted.open);
    const { url } = await startHost(host, answering('<p>a</p><slow/>'), {}, { plugins: { slow }, timeout: 60_000 });
    const response = await open(url);
    await once(response, 'data');
    response.destroy();
    await expect(aborted.opened).resolves.toBeDefined();
  });

  it('lets go of the CMS when the visitor leaves', async () => {
    const closed = gate();
    const { url } = await startHost(host, (_req, res) => {
      res.on('close', () => closed.open(res.writableFinished));
      res.writeHead(200, { 'content-type': 'text/html' }).write('<p>a</p>');
    });
    const response = await open(url);
    await once(response, 'data');
    response.destroy();
    expect(await closed.opened).toBe(false);
  });

  it('neither buffers nor deadlocks on 50 MB, with a slow plugin and a visitor who stops reading', async () => {
    const block = Buffer.from(`<slow/>${'<p>text</p>'.repeat(10_000)}`.padEnd(MEGABYTE / 8));
    let taken = 0;
    function* page() {
      for (; taken < 50 * MEGABYTE; taken += block.length) yield block;
    }
    const cms = (_req, res) =>
      Readable.from(page(), { objectMode: false }).pipe(res.writeHead(200, { 'content-type': 'text/html' }));
    const { url } = await startHost(host, cms, {}, { plugins: { slow: () => sleep(3, '1234567') } });
    const response = await open(url);
    await standstill(() => taken);
    // The kernel's socket buffers hold some, on each hop.
    expect(taken).toBeLessThan(40 * MEGABYTE);
    let received = 0;
    for await (const chunk of response) received += chunk.length;
    expect(received).toBe(50 * MEGABYTE);
  });

  it('holds a compressed page back too', async () => {
    let calls = 0;
    const page = gzipSync(`<count/>${' '.repeat(MEGABYTE - 8)}`.repeat(50));
    const cms = answering(page, { 'content-encoding': 'gzip' });
    const { url } = await startHost(host, cms, {}, { plugins: { count: () => void calls++ } });
    const response = await open(url);
    await standstill(() => calls);
    expect(calls).toBeLessThan(30);
    await once(response.resume(), 'end');
    expect(calls).toBe(50);
  });

  it("never passes half a page for a whole one, under onError: 'throw'", async () => {
    stderr();
    const fails = gate();
    const plugins = { fail: () => fails.opened.then(() => Promise.reject(new Error('broken'))) };
    const { url } = await startHost(host, answering('<p>a</p><fail/>'), {}, { plugins, onError: 'throw' });
    const page = reading(await open(url));
    await page.until('</p>');
    fails.open();
    await expect(page.rest()).rejects.toThrow('aborted');
  });
});

describe.each(['node:http', 'serve'])('a broken page under %s', (host) => {
  it.each([
    ['its gzip is cut short', gzipSync('<hi/>'.repeat(99)).subarray(0, 20), {}, 'unexpected end of file'],
    ['data rejects', gzipSync('<hi/>'), { data: () => Promise.reject(new Error('no session')) }, 'no session'],
  ])('cuts the connection and says why when %s', async (_what, body, options, reason) => {
    const logged = stderr();
    const { url } = await startHost(host, answering(body, { 'content-encoding': 'gzip' }), options);
    await expect(ask(url, '/a')).rejects.toMatchObject({ code: 'ECONNRESET' });
    expect(logged()).toBe(`/a  error  The page failed: ${reason}`);
  });
});

it("cuts the connection, and sends none of the source, if the engine can't start a page", async () => {
  const failures = [];
  const { url } = await serve((req, res) => {
    intercept(res, { decide: () => () => JSON.parse('{'), failed: (error) => failures.push(error.name) });
    answering('<hi/>')(req, res);
  });
  await expect(ask(url)).rejects.toMatchObject({ code: 'ECONNRESET' });
  expect(failures).toEqual(['SyntaxError']);
});
