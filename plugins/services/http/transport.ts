import dns from 'node:dns';
import type { LookupFunction, Socket } from 'node:net';
import { promisify } from 'node:util';
import { buildConnector, EnvHttpProxyAgent, fetch } from 'undici';
import { addressIn, type Guard } from './guard.js';
import type { Transport } from './request.js';

function proxyFrom(variable: string): string {
  const value = (process.env[variable.toLowerCase()] ?? process.env[variable] ?? '').trim();
  const url = !value || value.includes('://') ? value : `http://${value}`;
  if (url && !URL.canParse(url)) throw new Error(`${variable} is not a URL such as http://proxy.example:3128`);
  return url;
}

/** The socket connects to the very addresses that were checked, so a second DNS answer can't swap them. */
function guardedLookup(guard: Guard, url: URL): LookupFunction {
  return (hostname, options, done) =>
    dns.lookup(hostname, { ...options, all: true }, (error, found) => {
      if (error) return done(error, []);
      try {
        guard.checkAddresses(
          url,
          found.map(({ address }) => address),
        );
      } catch (refusal) {
        return done(refusal as Error, []);
      }
      return options.all ? done(null, found) : done(null, found[0].address, found[0].family);
    });
}

/** A proxy makes the connection itself, so all that can be checked is what the name means here. */
async function checkAhead(guard: Guard, url: URL): Promise<void> {
  if (guard.allows(url) || addressIn(url)) return;
  const found = await promisify(dns.lookup)(url.hostname, { all: true }).catch(() => undefined);
  if (found)
    guard.checkAddresses(
      url,
      found.map(({ address }) => address),
    );
  else guard.checkName(url);
}

/** Sends requests through undici's pools. */
export function createTransport(guard: Guard): Transport {
  const httpProxy = proxyFrom('HTTP_PROXY');
  const httpsProxy = proxyFrom('HTTPS_PROXY');
  // undici leaves a handshake running when its request is aborted. These end with the origin's last request.
  const origins = new Map<string, { requests: number; connecting: Set<Socket> }>();

  const connect: buildConnector.connector = (options, done) => {
    const url = new URL(`${options.protocol}//${options.host}`);
    const connecting = origins.get(url.origin)?.connecting;
    if (!connecting) return done(new Error('the request was aborted'), null);
    const connector = buildConnector({ lookup: guardedLookup(guard, url), timeout: 0, maxCachedSessions: 0 });
    const socket = connector(options, (...result) => {
      connecting.delete(socket);
      done(...result);
    }) as unknown as Socket;
    connecting.add(socket);
  };

  // Many proxies refuse to tunnel to port 80, so plain http goes to them as an ordinary request.
  const dispatcher = new EnvHttpProxyAgent({ httpProxy, httpsProxy, proxyTunnel: false, connect });

  return {
    async send({ url, method, headers, body }, signal) {
      if (httpProxy || httpsProxy) await checkAhead(guard, url);
      const origin = origins.get(url.origin) ?? { requests: 0, connecting: new Set() };
      origins.set(url.origin, origin);
      origin.requests++;
      try {
        const sent = { 'accept-encoding': 'gzip, deflate, br', ...Object.fromEntries(headers) };
        const response = await fetch(url, { method, headers: sent, body, signal, dispatcher, redirect: 'manual' });
        return response as unknown as Response;
      } finally {
        if (--origin.requests === 0) {
          origins.delete(url.origin);
          for (const socket of origin.connecting) socket.destroy(new Error('the request was aborted'));
        }
      }
    },
    close: () => dispatcher.destroy(),
  };
}
