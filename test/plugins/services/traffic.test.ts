import fc from 'fast-check';
import { Http } from 'tagloom/services';
import { describe, expect, it, vi } from 'vitest';
import { Shares } from '../../../plugins/services/http/traffic/shares.js';
import { serve } from '../../support/server.js';
import { client } from './http-support.js';

function reader(options = {}) {
  const http = client({ timeout: 25_000, ...options });
  return (url, init = {}) => http.fetch(url, init).then((response) => response.text());
}

const until = (check) => vi.waitFor(check, { timeout: 20_000, interval: 5 });
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const ok = (_, response) => response.end('ok');

/** Servers that hold their answers until `open`. */
async function heldSites(count, begin = () => {}) {
  const held = [];
  let isOpen = false;
  const hold = (_, response) => {
    begin(response);
    return isOpen ? response.end('ok') : held.push(response);
  };
  const sites = await Promise.all(times(count, () => serve(hold)));
  const open = () => {
    isOpen = true;
    for (const response of held) response.end('ok');
  };
  return { urls: sites.map(({ url }) => url), held, open };
}

describe('requests in flight', () => {
  it.each([
    ['one dead host', 1, undefined, 86],
    ['one page', 8, {}, 128],
  ])('%s gets a part of the 256, others go on, and its queue is served later', async (_, hosts, page, share) => {
    const [read, { urls, held, open }, other] = [reader(), await heldSites(hosts), await serve(ok)];
    const all = Promise.all(times(300, (at) => read(urls[at % hosts], { page })));
    await until(() => expect(held.length).toBeGreaterThanOrEqual(share));
    expect(await read(other.url, { page: {} })).toBe('ok');
    expect(held).toHaveLength(share);
    open();
    expect(await all).toEqual(Array(300).fill('ok'));
  });

  it('lets a page reach a live host past its queue for a dead one, which redirects lead to', async () => {
    const [read, dead, live, page] = [reader({ maxRequests: 12 }), await heldSites(1), await serve(ok), {}];
    const away = (_, response) => response.writeHead(302, { location: dead.urls[0] }).end();
    const doors = await Promise.all(times(3, () => serve(away)));
    const all = Promise.all(times(30, (at) => read(doors[at % 3].url, { page })));
    await until(() => expect(doors.flatMap(({ requests }) => requests)).toHaveLength(30));
    expect(await read(live.url, { page })).toBe('ok');
    expect(dead.held.length).toBeLessThanOrEqual(4);
    dead.open();
    await all;
  });

  it('ends a wait at its deadline or signal, sends nothing, and says what it waited for', async () => {
    const [read, { urls, held, open }, other] = [reader({ maxRequests: 1 }), await heldSites(1), await serve(ok)];
    const first = read(urls[0]);
    await until(() => expect(held).toHaveLength(1));
    const leaving = new AbortController();
    const left = read(other.url, { signal: leaving.signal }).catch((error) => error);
    await expect(read(other.url, { timeout: 200 })).rejects.toMatchObject({
      name: 'TimeoutError',
      message: expect.stringContaining('waiting for its share of maxRequests'),
    });
    leaving.abort('left');
    expect(await left).toBe('left');
    open();
    expect([await first, await read(other.url), other.requests.length]).toEqual(['ok', 'ok', 1]);
  });

  it('gets its place back however a request ends', async () => {
    const answers = {
      '/missing': (response) => response.writeHead(404).end('a body that no one reads'),
      '/empty': (response) => response.writeHead(204).end(),
      '/reset': (response) => response.destroy(),
      '/loop': (response) => response.writeHead(302, { location: '/loop' }).end(),
      '/large': (response) => response.end('x'.repeat(2000)),
      '/endless': (response) => response.write('x'),
    };
    const site = await serve(({ url }, response) => (answers[url] ?? (() => response.end('ok')))(response));
    const http = client({ allowHosts: [site.host], maxRequests: 1, maxBytes: 1000, timeout: 60_000 });
    for (const path of Object.keys(answers)) {
      const response = await http.fetch(site.url + path).catch(() => {});
      if (path === '/endless') await response.body.cancel();
    }
    expect(await (await http.fetch(site.url)).text()).toBe('ok');
  });

  it('fails those that wait when it is disposed', async () => {
    const { urls, held } = await heldSites(1);
    const http = new Http({ allowHosts: ['127.0.0.1'], maxRequests: 1, timeout: 60_000 });
    const all = Promise.allSettled(times(3, () => http.fetch(urls[0])));
    await until(() => expect(held).toHaveLength(1));
    await http.dispose();
    expect(await all).toMatchObject(Array(3).fill({ status: 'rejected' }));
    expect(held).toHaveLength(1);
  });
});

describe('bytes in flight', () => {
  const LARGE = 'x'.repeat(600_000);
  const limits = { maxBytes: 1_000_000, maxBytesInFlight: 3_000_000 };

  /** Reads as much as a large body has, without waiting for its end. */
  async function readLarge(http, url, init = {}) {
    const reader = (await http.fetch(url, init)).body.getReader();
    for (let size = 0; size < LARGE.length; ) size += (await reader.read()).value.length;
    return reader;
  }

  it("holds back a host's next large body, but no small one and no other host's", async () => {
    const http = client({ timeout: 25_000, ...limits });
    const site = await serve(({ url }, response) => (url === '/small' ? response.end('ok') : response.write(LARGE)));
    const other = await serve((_, response) => response.end(LARGE));
    const first = await readLarge(http, site.url);
    await expect(readLarge(http, site.url, { timeout: 1500 })).rejects.toThrow('its share of maxBytesInFlight');
    const next = readLarge(http, site.url);
    expect(await (await http.fetch(`${site.url}/small`)).text()).toBe('ok');
    expect(await (await http.fetch(other.url)).text()).toBe(LARGE);
    await first.cancel();
    await (await next).cancel();
  });

  it('counts a body until its reader has done with it', async () => {
    const [read, site] = [reader(limits), await serve((_, response) => response.write(LARGE, () => response.end()))];
    let done;
    await read(site.url, { busyUntil: new Promise((resolve) => (done = resolve)) });
    await expect(read(site.url, { timeout: 1500 })).rejects.toThrow('maxBytesInFlight');
    done();
    expect(await read(site.url)).toBe(LARGE);
  });

  it.each([limits, { maxBytesInFlight: 1 }, { maxBytes: Infinity }])(
    'reads them in any order with %j',
    async (options) => {
      const http = client({ timeout: 25_000, ...options });
      const site = await serve((_, response) => response.write(LARGE, () => response.end()));
      const responses = await Promise.all(times(8, () => http.fetch(site.url)));
      for (const response of responses.splice(4).reverse()) expect(await response.text()).toBe(LARGE);
      expect(await Promise.all(responses.map((response) => response.text()))).toEqual(Array(4).fill(LARGE));
    },
  );
});

describe('shares', () => {
  it('never pass their capacity, and reach every claim that stays', () => {
    const pages = [undefined, {}, {}];
    const step = fc.record({
      page: fc.nat(2),
      host: fc.nat(3),
      amount: fc.integer({ min: 1, max: 5 }),
      end: fc.nat(60),
    });
    const holds = (steps) => {
      const [shares, claims] = [new Shares(10), []];
      const held = () => claims.filter(({ claim }) => !claim.turn);
      const end = (at) => claims.splice(at, 1)[0]?.claim.end();
      for (const { page, host, amount, end: at } of steps) {
        claims.push({ amount, claim: shares.claim({ page: pages[page], host: `h${host}` }, amount) });
        end(at);
        expect(held().reduce((sum, { amount }) => sum + amount, 0)).toBeLessThanOrEqual(10);
      }
      while (held().length > 0) end(claims.indexOf(held()[0]));
      expect(claims).toEqual([]);
    };
    fc.assert(fc.property(fc.array(step, { maxLength: 80, size: 'max' }), holds), { seed: 1 });
  });

  it('go to waiting pages in turn', () => {
    const [shares, greedy, modest] = [new Shares(1), {}, {}];
    const claims = [greedy, greedy, greedy, modest].map((page) => shares.claim({ page, host: 'a' }, 1));
    claims[0].end();
    claims[1].end();
    expect([claims[2].turn, claims[3].turn]).toEqual([expect.any(Promise), undefined]);
  });
});
