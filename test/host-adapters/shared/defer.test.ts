import { setTimeout as sleep } from 'node:timers/promises';
import { createEngine, definePlugin } from 'tagloom';
import { withSmartTags } from 'tagloom/fetch';
import { describe, expect, it } from 'vitest';
import { ask, decoded, gate, open, reading } from '../../support/http-client.js';
import { answering, HOST_NAMES, headerOf, startHost } from './hosts.js';

const waitingFor = (render) => definePlugin({ placeholder: () => 'Loading', render });
const PAGE = '<!doctype html><html><body><first/><second/><p>The last paragraph</p></body></html>';

describe.each(HOST_NAMES)('defer under %s', (host) => {
  it.each(['identity', 'gzip', 'br'])('sends the last paragraph as %s while two tags are pending', async (coding) => {
    const [first, second] = [gate(), gate()];
    const plugins = { first: waitingFor(() => first.opened), second: waitingFor(() => second.opened) };
    const { url } = await startHost(host, answering(PAGE), { defer: 5 }, { plugins, timeout: 60_000 });
    const page = reading(decoded(await open(url, '/', { headers: { 'accept-encoding': coding } })));
    expect((await page.until('The last paragraph</p>')).match(/Loading/g)).toHaveLength(2);
    second.open('Two');
    expect(await page.until('Two')).not.toContain('</body>');
    first.open('One');
    expect(await page.rest()).toMatch(/<template for=[^>]+>Two<\/template>.*One<\/template>.*<\/body><\/html>$/s);
  });

  it('asks a function for each request', async () => {
    const plugins = { first: waitingFor(() => sleep(50, 'One')), second: () => '' };
    const options = { defer: (request) => headerOf(request, 'x-defer') && 0 };
    const { url } = await startHost(host, answering(PAGE), options, { plugins });
    expect((await ask(url, '/', { headers: { 'x-defer': '1' } })).text).toContain('Loading');
    expect((await ask(url)).text).toContain('<body>One<p>');
  });
});

describe.each(['serve', 'Hono'])('under %s', (host) => {
  it.each([
    [{}, { defer: 0 }, 'no'],
    [{ 'cache-control': 'max-age=0', expires: 'Wed, 11 Jan 1984 05:00:00 GMT' }, { defer: 0 }, 'no'],
    [{ 'cache-control': 'max-age=60' }, { defer: 0, private: true }, 'no'],
    [{ 'cache-control': 'max-age=0, s-maxage=60' }, { defer: 0 }, undefined],
    [{ expires: 'Fri, 01 Jan 2100 00:00:00 GMT' }, { defer: 0 }, undefined],
    [{ 'x-accel-expires': '60' }, { defer: 0 }, undefined],
    [{ 'x-accel-buffering': 'yes' }, { defer: 0 }, 'yes'],
    [{}, {}, undefined],
  ])('a page with %j and the options %j has X-Accel-Buffering: %s', async (headers, options, expected) => {
    const { url } = await startHost(host, answering('<hi/>', headers), options);
    expect((await ask(url)).headers['x-accel-buffering']).toBe(expected);
  });
});

it('gives a crawler the finished page, as the docs show', async () => {
  const slow = waitingFor(() => sleep(300, 'Done'));
  const page = () => new Response('<body><slow/></body>', { headers: { 'content-type': 'text/html' } });
  const defer = (request) => !/bot|crawl|spider/i.test(request.headers.get('user-agent')) && 100;
  const handler = withSmartTags(createEngine({ plugins: { slow } }), page, { defer });
  const read = async (agent) =>
    (await handler(new Request('http://site.test', { headers: { 'user-agent': agent } }))).text();
  expect(await read('Examplebot/1.0')).toBe('<body>Done</body>');
  expect(await read('Mozilla/5.0')).toContain('Loading');
});
