import { setMaxListeners } from 'node:events';
import { addressesOf, connectGuarded } from './connect.js';
import { addressIn, type Guard } from './guard.js';
import type { Transport } from './request.js';
import { type buildConnector, EnvHttpProxyAgent, fetch, Pool } from './undici.js';

/** Node's own limit of 16 kB is too small for the cache tags that Drupal sends. */
const MAX_HEADER_BYTES = 256 * 1024;

function proxyFrom(variable: string): string {
  const value = (process.env[variable.toLowerCase()] ?? process.env[variable] ?? '').trim();
  const url = !value || value.includes('://') ? value : `http://${value}`;
  if (url && !URL.canParse(url)) throw new Error(`${variable} is not a URL such as http://proxy.example:3128`);
  return url;
}

/** A proxy makes the connection itself, so the guard can only check what the name resolves to on this machine. */
async function checkAhead(guard: Guard, url: URL): Promise<void> {
  if (guard.allows(url) || addressIn(url)) return;
  const found = await addressesOf(url.hostname).catch(() => undefined);
  if (found)
    guard.checkAddresses(
      url,
      found.map(({ address }) => address),
    );
  else guard.checkName(url);
}

/** Sends requests through undici's pools. */
export function createTransport(guard: Guard): Transport {
  if (typeof EnvHttpProxyAgent?.prototype?.dispatch !== 'function') {
    throw new Error(
      'the address guard needs the undici package, and this runtime or bundler has put another module in its place',
    );
  }
  const httpProxy = proxyFrom('HTTP_PROXY');
  const httpsProxy = proxyFrom('HTTPS_PROXY');
  // undici leaves a handshake running when its request is aborted, so an origin's last request aborts its handshakes.
  const origins = new Map<string, { requests: number; controller: AbortController }>();

  const connect: buildConnector.connector = (options, done) => {
    const url = new URL(`${options.protocol}//${options.host}`);
    const signal = origins.get(url.origin)?.controller.signal;
    if (!signal) return done(new Error('the request was aborted'), null);
    connectGuarded(guard, url, options, signal).then(
      (socket) => done(null, socket),
      (error) => done(error, null),
    );
  };

  const dispatcher = new EnvHttpProxyAgent({
    httpProxy,
    httpsProxy,
    // Many proxies refuse to tunnel to port 80, so plain http goes to them as an ordinary request.
    proxyTunnel: false,
    connect,
    // If maxHeaderSize were an option of the agent, it would not reach the pool for those plain http requests.
    factory: (origin, options) => new Pool(origin, { ...options, maxHeaderSize: MAX_HEADER_BYTES }),
  });

  return {
    async send({ url, method, headers, body }, signal) {
      if (httpProxy || httpsProxy) await checkAhead(guard, url);
      const origin = origins.get(url.origin) ?? { requests: 0, controller: new AbortController() };
      setMaxListeners(0, origin.controller.signal);
      origins.set(url.origin, origin);
      origin.requests++;
      try {
        const sent = { 'accept-encoding': 'gzip, deflate, br', ...Object.fromEntries(headers) };
        const response = await fetch(url, { method, headers: sent, body, signal, dispatcher, redirect: 'manual' });
        return response as unknown as Response;
      } finally {
        if (--origin.requests === 0) {
          origins.delete(url.origin);
          origin.controller.abort(new Error('the request was aborted'));
        }
      }
    },
    close: () => dispatcher.destroy(),
  };
}
