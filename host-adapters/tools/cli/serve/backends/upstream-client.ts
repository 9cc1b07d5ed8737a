import http, {
  type IncomingMessage,
  type InformationEvent,
  type OutgoingHttpHeaders,
  type ServerResponse,
} from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { hasBody } from '../../../../shared/node/linger.js';
import { isRead } from '../../../../shared/request-rules.js';
import { rawHead } from './raw-head.js';
import { upgradesToWebSocket } from './websockets.js';

/** This is below the five seconds after which Apache and Node close an idle connection. */
const IDLE_MILLISECONDS = 4000;
/** Drupal's cache tags can exceed Node's default limit of 16 kB. */
const MAX_HEADER_BYTES = 256 * 1024;
/**
 * The connect timeout for each of a host's addresses except the last. Node's default of 250 ms is too short for a
 * distant server, or after one lost packet.
 */
const CONNECT_ATTEMPT_MILLISECONDS = 2500;

/** A request that is sent to the upstream on behalf of a visitor. */
interface UpstreamRequest {
  method: string | undefined;
  path: string;
  headers: OutgoingHttpHeaders;
}

type Send = (res: ServerResponse, request: UpstreamRequest, agent?: http.Agent | false) => Promise<IncomingMessage>;

export function isRetryable(req: IncomingMessage): boolean {
  return isRead(req.method) && !hasBody(req);
}

/**
 * Returns a function that sends a visitor's request to one server, and aborts it if the visitor disconnects. It uses
 * `node:http`, since `fetch` would decompress files and add headers.
 */
export function upstreamClient(url: URL, timeout: number, earlyHints: boolean): Send {
  const client = url.protocol === 'https:' ? https : http;
  const hostname = url.hostname.replace(/^\[|\]$/g, '');
  // Without `servername`, Node would take the TLS server name from the Host header.
  const servername = isIP(hostname) ? '' : hostname;
  const pool = new client.Agent({ keepAlive: true, timeout: IDLE_MILLISECONDS });
  const optionsFor = ({ method, path, headers }: UpstreamRequest, agent: http.Agent | false) => ({
    // The path is passed separately from the address, so nothing in it can select another host.
    hostname,
    port: url.port,
    method,
    path,
    headers,
    agent,
    servername,
    timeout,
    maxHeaderSize: MAX_HEADER_BYTES,
    autoSelectFamilyAttemptTimeout: CONNECT_ATTEMPT_MILLISECONDS,
  });

  const send: Send = (res, request, agent = pool) =>
    new Promise((resolve, reject) => {
      const { req } = res;
      const outgoing = client.request(optionsFor(request, agent));
      let incoming: IncomingMessage | undefined;
      res.once('close', () => (incoming?.readableEnded && outgoing.writableFinished) || outgoing.destroy());
      const refuseSwitch = () => reject(new Error('it switched protocols unasked'));
      outgoing.on('response', (response) => {
        incoming = response;
        // Node emits `response` rather than `upgrade` for a 101 that names no protocol.
        if (response.statusCode === 101) refuseSwitch();
        else resolve(response);
      });
      outgoing.on('upgrade', (response, socket, rest) => {
        socket.on('error', () => {});
        if (rest.length > 0) socket.unshift(rest);
        if (request.headers.upgrade && upgradesToWebSocket(response) && !res.destroyed) return resolve(response);
        socket.destroy();
        refuseSwitch();
      });
      if (earlyHints) outgoing.on('information', (information) => passHints(information, res));
      outgoing.on('timeout', () => {
        const error = Object.assign(new Error(`nothing moved for ${timeout} ms`), { code: 'ETIMEDOUT' });
        (incoming ?? outgoing).destroy(error);
      });
      outgoing.on('error', (error: NodeJS.ErrnoException) => {
        // A connection is stale if the upstream closed it for being idle just as it was reused.
        const isStale = outgoing.reusedSocket && error.code === 'ECONNRESET' && !incoming && !res.destroyed;
        // The request is retried once, on a new connection, because the other idle ones may be stale too.
        if (isStale && isRetryable(req)) resolve(send(res, request, false));
        else reject(error);
      });
      if (hasBody(req)) req.pipe(outgoing);
      else outgoing.end();
    });
  return send;
}

/**
 * Forwards a 103 to an HTTP/1.1 client, as HTTP/1.0 has no such status. It writes to the socket directly, because
 * `writeEarlyHints` throws for some valid links, such as one with `imagesrcset`.
 */
function passHints({ statusCode, rawHeaders }: InformationEvent, res: ServerResponse): void {
  if (statusCode !== 103 || res.req.httpVersion !== '1.1' || res.headersSent) return;
  const isHint = (name: string) => name === 'link' || name === 'content-security-policy';
  // A response that waits behind a pipelined one has no socket yet.
  res.socket?.write(rawHead('HTTP/1.1 103 Early Hints', rawHeaders, isHint));
}
