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
import { namesWebSocket } from './websockets.js';

/** Under the five seconds after which Apache and Node close an idle connection. */
const IDLE_MILLISECONDS = 4000;
/** Drupal's cache tags can pass Node's own 16 kB. */
const MAX_HEADER_BYTES = 256 * 1024;
/** For each address of a name but the last. Node's own 250 ms is too short for a distant server, or one lost packet. */
const CONNECT_ATTEMPT_MILLISECONDS = 2500;

/** What is sent on behalf of the visitor that `res` goes to. */
interface Question {
  method: string | undefined;
  path: string;
  headers: OutgoingHttpHeaders;
}

type Ask = (res: ServerResponse, question: Question, agent?: http.Agent | false) => Promise<IncomingMessage>;

export function mayRepeat(req: IncomingMessage): boolean {
  return isRead(req.method) && !hasBody(req);
}

/**
 * Sends a visitor's request to one server, for as long as that visitor stays. It uses `node:http`, since `fetch`
 * would decompress files and add headers.
 */
export function upstreamClient(url: URL, timeout: number, earlyHints: boolean): Ask {
  const client = url.protocol === 'https:' ? https : http;
  const hostname = url.hostname.replace(/^\[|\]$/g, '');
  // Unless it is set, Node takes the name for TLS from the Host header.
  const servername = isIP(hostname) ? '' : hostname;
  const pool = new client.Agent({ keepAlive: true, timeout: IDLE_MILLISECONDS });
  const optionsFor = ({ method, path, headers }: Question, agent: http.Agent | false) => ({
    // The path is given apart from the address, so nothing in it can name another host.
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

  const ask: Ask = (res, question, agent = pool) =>
    new Promise((resolve, reject) => {
      const { req } = res;
      const outgoing = client.request(optionsFor(question, agent));
      let answer: IncomingMessage | undefined;
      res.once('close', () => (answer?.readableEnded && outgoing.writableFinished) || outgoing.destroy());
      const refuseSwitch = () => reject(new Error('it switched protocols unasked'));
      outgoing.on('response', (response) => {
        answer = response;
        // A 101 that names no protocol comes this way.
        if (response.statusCode === 101) refuseSwitch();
        else resolve(response);
      });
      outgoing.on('upgrade', (response, socket, rest) => {
        socket.on('error', () => {});
        if (rest.length > 0) socket.unshift(rest);
        if (question.headers.upgrade && namesWebSocket(response) && !res.destroyed) return resolve(response);
        socket.destroy();
        refuseSwitch();
      });
      if (earlyHints) outgoing.on('information', (information) => passHints(information, res));
      outgoing.on('timeout', () => {
        const error = Object.assign(new Error(`nothing moved for ${timeout} ms`), { code: 'ETIMEDOUT' });
        (answer ?? outgoing).destroy(error);
      });
      outgoing.on('error', (error: NodeJS.ErrnoException) => {
        // The upstream closed an idle connection just as it was used again.
        const isStale = outgoing.reusedSocket && error.code === 'ECONNRESET' && !answer && !res.destroyed;
        // Once, and on a new connection: the other idle ones may be as stale.
        if (isStale && mayRepeat(req)) resolve(ask(res, question, false));
        else reject(error);
      });
      if (hasBody(req)) req.pipe(outgoing);
      else outgoing.end();
    });
  return ask;
}

/** Not by `writeEarlyHints`, which throws for valid links, such as one with `imagesrcset`. HTTP/1.0 has no 103. */
function passHints({ statusCode, rawHeaders }: InformationEvent, res: ServerResponse): void {
  if (statusCode !== 103 || res.req.httpVersion !== '1.1' || res.headersSent) return;
  const isHint = (name: string) => name === 'link' || name === 'content-security-policy';
  // A response that waits behind a pipelined one has no socket yet.
  res.socket?.write(rawHead('HTTP/1.1 103 Early Hints', rawHeaders, isHint));
}
