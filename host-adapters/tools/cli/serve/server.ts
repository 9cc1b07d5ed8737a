import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { type AddressInfo, Server } from 'node:net';
import { acceptWebSockets } from './backends/websockets.js';
import { Connections } from './connections.js';
import { Intake } from './intake.js';

/** How long the responses under way have, once the server is told to stop. */
export const STOP_MILLISECONDS = 25_000;
/** Node's own five minutes would cut a large upload off. */
export const REQUEST_MILLISECONDS = 60 * 60 * 1000;
/** How long a draining server waits for one more request on an idle connection. */
export const GRACE_MILLISECONDS = 1000;
/** Longer than the minute for which a load balancer keeps a connection, so that it never picks a closing one. */
const KEEP_ALIVE_MILLISECONDS = 65_000;

export interface Address {
  host: string;
  port: number;
}

export const urlOf = ({ host, port }: Address) => `http://${host.includes(':') ? `[${host}]` : host}:${port}`;

/** Gives the address with the port that was really taken. `flag` is the one that chose the port. */
export async function listen(server: Server, { host, port }: Address, flag = '--port'): Promise<Address> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EADDRINUSE') throw new Error(`Port ${port} is in use. Choose another with ${flag}.`);
    throw new Error(`Can't listen on ${host} at port ${port} (${code}). Check --host and ${flag}.`);
  }
  return { host, port: (server.address() as AddressInfo).port };
}

/** The server that visitors reach. */
export class SiteServer {
  /** Set it as soon as `listen` resolves. It may be replaced at any time. */
  listener: RequestListener = (_req, res) => res.destroy();
  readonly #server = createServer({ requestTimeout: REQUEST_MILLISECONDS, keepAliveTimeout: KEEP_ALIVE_MILLISECONDS });
  readonly #connections = new Connections();
  #drained: Promise<void> | undefined;

  constructor(takesWebSockets: boolean) {
    const intake = new Intake();
    this.#server.on('connection', (socket) => {
      this.#connections.add(socket);
      intake.accepted();
    });
    this.#server.on('request', (req, res) => {
      this.#connections.begin(req.socket, res);
      intake.admit(() => req.socket.destroyed || this.listener(req, res));
    });
    if (takesWebSockets) acceptWebSockets(this.#server, this.#connections);
  }

  listen(address: Address): Promise<Address> {
    return listen(this.#server, address);
  }

  /** Resolves when the responses that are now under way are over. */
  settled(): Promise<void> {
    return this.#connections.settled();
  }

  /** Takes no more connections, and resolves when the last has closed. A later call may shorten the time. */
  async drain(milliseconds: number): Promise<void> {
    const deadline = setTimeout(() => this.#connections.closeAll(), milliseconds);
    this.#drained ??= this.#close();
    await this.#drained;
    clearTimeout(deadline);
  }

  /** Drains, but waits for no WebSocket, which would never finish. */
  stop(milliseconds = STOP_MILLISECONDS): Promise<void> {
    this.#connections.closeTunnels();
    return this.drain(milliseconds);
  }

  async #close(): Promise<void> {
    // An HTTP server's own `close` would also cut every idle connection at once.
    Server.prototype.close.call(this.#server);
    this.#connections.stopKeepingAlive();
    this.#connections.sweep();
    // After the loop's next poll, which reads what came while it was busy.
    const sweeps = setInterval(() => setImmediate(() => this.#connections.sweep()), GRACE_MILLISECONDS);
    await this.#connections.closed();
    clearInterval(sweeps);
  }
}
