import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';

/**
 * Starts an HTTP server on a free loopback port. `handler` is a request listener, such as an Express app.
 * The caller closes it: inside a test, prefer `serve`.
 */
export async function startServer(handler) {
  const requests = [];
  const server = createServer((request, response) => {
    const { method, url, headers, socket } = request;
    const closed = socket.destroyed ? Promise.resolve() : closings.get(socket);
    requests.push({ method, url, headers: { ...headers }, socket, closed });
    handler(request, response);
  });
  const closings = new WeakMap();
  server.on('connection', (socket) => closings.set(socket, new Promise((done) => socket.once('close', done))));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  return {
    server,
    port,
    host: `127.0.0.1:${port}`,
    /** The origin, without a final slash. */
    url: `http://127.0.0.1:${port}`,
    /** Each request so far. Its `closed` resolves when its socket closes. */
    requests,
    close: () =>
      new Promise((done) => {
        server.close(done);
        server.closeAllConnections();
      }),
  };
}

/** Starts a server that closes when the running test ends. */
export async function serve(handler) {
  const started = await startServer(handler);
  onTestFinished(started.close);
  return started;
}

/** A loopback port that was free a moment ago, for a program that can't choose its own. */
export async function freePort() {
  const { port, close } = await startServer(() => {});
  await close();
  return port;
}
