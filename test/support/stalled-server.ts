import { once } from 'node:events';
import { connect } from 'node:net';
import { Worker } from 'node:worker_threads';
import { onTestFinished } from 'vitest';

const program = `
  const { parentPort, workerData: { host, port, gate } } = require('node:worker_threads');
  const server = require('node:http').createServer((_, response) => response.end(host));
  server.listen({ host, port, backlog: 1 }, () => {
    parentPort.postMessage(server.address().port);
    Atomics.wait(gate, 0, 0);
  });`;

/**
 * A server whose queue of connections is full, so that Linux leaves each handshake unanswered until `wake`.
 * Then it answers with its `host`.
 */
export async function stalledServer(host, wantedPort) {
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(program, { eval: true, workerData: { host, port: wantedPort, gate } });
  const [port] = await once(worker, 'message');
  const fillers = [connect(port, host), connect(port, host)];
  await Promise.all(fillers.map((socket) => once(socket, 'connect')));
  onTestFinished(async () => {
    for (const socket of fillers) socket.destroy();
    await worker.terminate();
  });
  return { port, wake: () => Atomics.store(gate, 0, 1) && Atomics.notify(gate, 0) };
}
