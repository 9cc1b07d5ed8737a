import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

interface Connection {
  /** Those under way: more than one only if the client pipelines. */
  responses: ServerResponse[];
  /** How much had been read when a sweep last found it idle. */
  idleAt: number | undefined;
}

/** Unlike `events.once`, it doesn't reject for an error that comes first. */
const closing = (stream: Socket | ServerResponse) => new Promise((done) => stream.once('close', done));

/** A server's open connections, with the responses under way on each. */
export class Connections {
  readonly #open = new Map<Socket, Connection>();
  #keepsAlive = true;

  add(socket: Socket): void {
    if (this.#open.has(socket)) return;
    this.#open.set(socket, { responses: [], idleAt: undefined });
    socket.on('close', () => this.#open.delete(socket));
  }

  begin(socket: Socket, res: ServerResponse): void {
    const connection = this.#open.get(socket);
    if (!connection) return;
    const { responses } = connection;
    if (!this.#keepsAlive) res.shouldKeepAlive = false;
    connection.idleAt = undefined;
    responses.push(res);
    res.on('close', () => responses.splice(responses.indexOf(res), 1));
  }

  isBusy(socket: Socket): boolean {
    return Boolean(this.#open.get(socket)?.responses.length);
  }

  /** Resolves when the responses that are now under way are over. Tunnels don't count. */
  async settled(): Promise<void> {
    const last = [...this.#open.values()].flatMap(({ responses }) => responses.slice(0, 1));
    const pages = last.filter((res) => res.statusCode !== 101);
    await Promise.all(pages.map(closing));
  }

  /** Resolves when the connections that are now open have closed. */
  async closed(): Promise<void> {
    await Promise.all([...this.#open.keys()].map(closing));
  }

  /** Each answer that has not begun will say `Connection: close`. */
  stopKeepingAlive(): void {
    this.#keepsAlive = false;
    for (const { responses } of this.#open.values()) for (const res of responses.slice(-1)) res.shouldKeepAlive = false;
  }

  /**
   * Closes the connections that have been silent since the last sweep. To close one as soon as it is idle would reset
   * a request that its client has already sent.
   */
  sweep(): void {
    for (const [socket, connection] of this.#open) {
      if (connection.responses.length > 0) continue;
      if (connection.idleAt === socket.bytesRead) socket.destroy();
      connection.idleAt = socket.bytesRead;
    }
  }

  closeTunnels(): void {
    for (const [socket, { responses }] of this.#open) if (responses[0]?.statusCode === 101) socket.destroy();
  }

  closeAll(): void {
    for (const socket of this.#open.keys()) socket.destroy();
  }
}
