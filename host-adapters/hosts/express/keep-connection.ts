import type { IncomingMessage, ServerResponse } from 'node:http';
import { types } from 'node:util';

/**
 * For a page that the app has ended, but whose tags are still running. After `next(error)` Express destroys
 * `req.socket`, taking the page for sent. That now waits until it is. Timeouts and the server use the real socket.
 */
export function keepConnection(req: IncomingMessage, res: ServerResponse): void {
  const { socket } = req;
  if (types.isProxy(socket)) return;
  const destroy = (error?: Error) => {
    if (error || res.writableFinished) socket.destroy(error);
    else res.once('finish', () => socket.destroy());
    return socket;
  };
  req.socket = new Proxy(socket, {
    get(_socket, key) {
      const value: unknown = key === 'destroy' ? destroy : Reflect.get(socket, key);
      return typeof value === 'function' ? value.bind(socket) : value;
    },
  });
}
