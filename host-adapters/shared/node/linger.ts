import type { IncomingMessage, ServerResponse } from 'node:http';
import { LINGER_MILLISECONDS } from '../request-rules.js';

export function hasBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

/**
 * Reads and discards the rest of an upload, for a bounded time. Call this before responding to a request that may still
 * be uploading. Closing a socket with unread input resets the connection, and a browser then shows its own error in
 * place of the response.
 */
export function lingerAfter(req: IncomingMessage, res: ServerResponse): void {
  if (!hasBody(req)) return;
  const discard = () => req.unpipe().removeAllListeners('data').resume();
  res.once('finish', discard);
  if (req.complete || req.httpVersionMajor > 1) return;
  res.setHeader('connection', 'close');
  const { socket } = req;
  const { destroySoon } = socket;
  // Node calls this method once the response is sent.
  socket.destroySoon = () => {
    if (req.complete || socket.destroyed) return destroySoon.call(socket);
    const timer = setTimeout(() => socket.destroy(), LINGER_MILLISECONDS);
    socket.once('close', () => clearTimeout(timer)).end();
    req.once('end', () => destroySoon.call(socket));
  };
}
