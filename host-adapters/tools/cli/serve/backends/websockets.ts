import { type IncomingMessage, type Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import { dropOwnHeaders } from '../../../../shared/companion.js';
import { fieldsOf } from '../../../../shared/node/fields.js';
import { hasBody } from '../../../../shared/node/linger.js';
import type { Connections } from '../connections.js';
import { rawHead } from './raw-head.js';

const TCP_PROBE_MILLISECONDS = 60_000;
const handshakes = new WeakSet<IncomingMessage>();

export const isHandshake = (req: IncomingMessage) => handshakes.has(req);

export const namesWebSocket = ({ headers }: IncomingMessage) => headers.upgrade?.toLowerCase() === 'websocket';

/** Makes each WebSocket handshake an ordinary request, so that any answer but a 101 follows the response rules. */
export function acceptWebSockets(server: Server, connections: Connections): void {
  server.on('upgrade', (req: IncomingMessage, socket: Socket, rest: Buffer) => {
    socket.on('error', () => {});
    // It was pipelined behind a request whose answer still has the socket.
    if (connections.isBusy(socket)) return void socket.destroy();
    if (rest.length > 0) socket.unshift(rest);
    if (req.method === 'GET' && namesWebSocket(req) && !hasBody(req)) {
      handshakes.add(req);
      server.emit('request', req, responseOn(socket, req));
      return;
    }
    // Any other offer, such as h2c, is ignored. Node has let go of the socket, so the request is read anew without it.
    const firstLine = `${req.method} ${req.url} HTTP/${req.httpVersion}`;
    socket.unshift(rawHead(firstLine, [...req.rawHeaders, 'Connection', 'close'], (name) => name !== 'upgrade'));
    server.emit('connection', socket);
  });
}

function responseOn(socket: Socket, req: IncomingMessage): ServerResponse {
  const res = new ServerResponse(req);
  res.shouldKeepAlive = false;
  res.assignSocket(socket);
  res.on('finish', () => socket.destroySoon());
  socket.on('drain', () => res.emit('drain'));
  socket.on('end', () => res.statusCode === 101 || socket.destroy());
  return res;
}

/** Passes the upstream's 101 on, and then the bytes of both sides, until either leaves. */
export function tunnel(res: ServerResponse, answer: IncomingMessage): void {
  const [visitor, upstream] = [res.req.socket, answer.socket];
  res.statusCode = 101;
  dropOwnHeaders(fieldsOf(answer.headers));
  visitor.write(rawHead('HTTP/1.1 101 Switching Protocols', answer.rawHeaders, (name) => name in answer.headers));
  for (const [from, to] of [
    [visitor, upstream],
    [upstream, visitor],
  ]) {
    // Silence is no fault in a tunnel, so it is left to TCP to find a peer that has vanished.
    from.setTimeout(0).setKeepAlive(true, TCP_PROBE_MILLISECONDS);
    from.on('close', () => to.destroySoon()).pipe(to);
  }
}
