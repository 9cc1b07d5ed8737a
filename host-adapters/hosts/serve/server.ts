import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Listening {
  url: string;
  /** Takes no more connections, and resolves when the responses under way are complete or their time is up. */
  drain(): Promise<void>;
}

const DRAIN_MILLISECONDS = 25_000;
/** Node's own five minutes would cut a large upload off. */
const REQUEST_MILLISECONDS = 60 * 60 * 1000;
/** Longer than the minute for which a load balancer keeps a connection, so that it never picks a closing one. */
const KEEP_ALIVE_MILLISECONDS = 65_000;

/** `makeListener` gets the server's URL, which holds the port that was really taken. */
export async function listen(
  host: string,
  port: number,
  makeListener: (url: string) => RequestListener,
): Promise<Listening> {
  const server = createServer({ requestTimeout: REQUEST_MILLISECONDS, keepAliveTimeout: KEEP_ALIVE_MILLISECONDS });
  await once(server.listen(port, host), 'listening');
  const url = `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
  let underWay = 0;
  // `close` alone would wait for a connection that a browser has opened ahead of need.
  const closeIfDone = () => !server.listening && underWay === 0 && server.closeAllConnections();
  server.on('request', (_req, res) => {
    underWay++;
    if (!server.listening) res.setHeader('connection', 'close');
    res.once('close', () => {
      underWay--;
      closeIfDone();
    });
  });
  server.on('request', makeListener(url));
  return {
    url,
    async drain() {
      const closed = once(server.close(), 'close');
      const timer = setTimeout(() => server.closeAllConnections(), DRAIN_MILLISECONDS);
      closeIfDone();
      await closed;
      clearTimeout(timer);
    },
  };
}
