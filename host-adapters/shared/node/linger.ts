import type { IncomingMessage, ServerResponse } from 'node:http';
import { LINGER_MILLISECONDS } from '../request-rules.js';

export function hasBody({ headers }: IncomingMessage): boolean {
  return headers['transfer-encoding'] !== undefined || Number(headers['content-length']) > 0;
}

/**
 * Call it before answering a request that may still be uploading. Closing on unread input resets the connection, and
 * a browser then shows its own error in place of the answer. So the rest is read and discarded, for a bounded time.
 */
export function lingerAfter(req: IncomingMessage, res: ServerResponse): void {
  if (!hasBody(req)) return;
  const discard = () => req.unpipe().removeAllListeners('data').resume();
  res.once('finish', discard);
  if (req.complete || req.httpVersionMajor > 1) return;
  res.setHeader('connection', 'close');
  const { socket } = req;
  const { destroySoon } = socket;
  // Node calls this once the answer is out.
  socket.destroySoon = () => {
    if (req.complete || socket.destroyed) return destroySoon.call(socket);
    const timer = setTimeout(() => socket.destroy(), LINGER_MILLISECONDS);
    socket.once('close', () => clearTimeout(timer)).end();
    req.once('end', () => destroySoon.call(socket));
  };
}
