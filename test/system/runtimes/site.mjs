import { createEngine } from 'tagloom';
import { rssreader } from 'tagloom/plugins';
import { Cache, Http } from 'tagloom/services';

const data = new Map();
const later = (value) => new Promise((resolve) => setTimeout(resolve, 20, value));
const store = { get: (key) => later(data.get(key)), set: (key, text) => later(data.set(key, text)) };

const cache = new Cache({ store, storeTimeout: 20_000 });
const memory = new Cache();

const echo = {
  render() {},
  action: async (request, { clientAddress }) => new Response(`${await request.text()} from ${clientAddress}`),
};

/** One engine for all requests, as a site has it. Only the address 127.0.0.1 and the name in `secure` are allowed. */
export function engineFor(secure) {
  return createEngine({
    plugins: { rssreader, year: () => 2030, echo },
    timeout: 20_000,
    onError: (error) => error.message,
    onDiagnostic() {},
    providers: [
      { token: Http, useValue: new Http({ allowHosts: ['127.0.0.1', secure ?? []].flat(), timeout: 20_000 }) },
      { token: Cache, useValue: cache },
    ],
  });
}

/** The page that a request asks to have rendered. */
export const pageIn = (url) => new URL(url, 'http://site.test').searchParams.get('page');

/** With `load`, it leaves a cached load running once `until` has answered, or calls `tell` and waits for the value. */
export async function handler(request) {
  const { invalidate, load, until, tell } = Object.fromEntries(new URL(request.url).searchParams);
  if (invalidate) return Response.json(await cache.invalidate(invalidate));
  if (load) {
    const value = memory.get(load, { ttl: 60_000 }, async () => (await fetch(load)).text());
    await fetch(until ?? tell);
    return new Response(until ? 'left' : await value);
  }
  return new Response(pageIn(request.url), { headers: { 'content-type': 'text/html; charset=utf-8' } });
}
