import http, { type IncomingMessage, type OutgoingHttpHeaders, type ServerResponse } from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { hasBody } from '../../shared/node/linger.js';
import { isRead } from '../../shared/request-rules.js';

/** Under the five seconds after which Apache and Node close an idle connection. */
const IDLE_MILLISECONDS = 4000;

type Ask = (
  req: IncomingMessage,
  res: ServerResponse,
  path: string,
  headers: OutgoingHttpHeaders,
  agent?: http.Agent | false,
) => Promise<IncomingMessage>;

export function mayRepeat(req: IncomingMessage): boolean {
  return isRead(req.method) && !hasBody(req);
}

/**
 * Sends a visitor's request to one server, for as long as that visitor stays. It uses `node:http`, since `fetch`
 * would decompress files and add headers.
 */
export function upstreamClient(url: URL, timeout: number): Ask {
  const client = url.protocol === 'https:' ? https : http;
  const hostname = url.hostname.replace(/^\[|\]$/g, '');
  // Unless it is set, Node takes the name for TLS from the Host header.
  const servername = isIP(hostname) ? '' : hostname;
  const pool = new client.Agent({ keepAlive: true, timeout: IDLE_MILLISECONDS });

  const ask: Ask = (req, res, path, headers, agent = pool) =>
    new Promise((resolve, reject) => {
      // The path is given apart from the address, so nothing in it can name another host.
      const outgoing = client.request(url, { method: req.method, path, headers, agent, servername, timeout });
      let answer: IncomingMessage | undefined;
      res.once('close', () => (answer?.readableEnded && outgoing.writableFinished) || outgoing.destroy());
      outgoing.on('response', (response) => {
        answer = response;
        resolve(response);
      });
      outgoing.on('upgrade', (_response, socket) => {
        socket.destroy();
        reject(new Error('it switched protocols unasked'));
      });
      outgoing.on('timeout', () => {
        const error = Object.assign(new Error(`nothing moved for ${timeout} ms`), { code: 'ETIMEDOUT' });
        (answer ?? outgoing).destroy(error);
      });
      outgoing.on('error', (error: NodeJS.ErrnoException) => {
        // The upstream closed an idle connection just as it was used again.
        const isStale = outgoing.reusedSocket && error.code === 'ECONNRESET' && !answer && !res.destroyed;
        // Once, and on a new connection: the other idle ones may be as stale.
        if (isStale && mayRepeat(req)) resolve(ask(req, res, path, headers, false));
        else reject(error);
      });
      if (hasBody(req)) req.pipe(outgoing);
      else outgoing.end();
    });
  return ask;
}
