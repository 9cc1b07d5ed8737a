import dns from 'node:dns';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { Http } from 'tagloom/services';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';

afterEach(() => void vi.restoreAllMocks());

const program = `
  const { parentPort, workerData: { host, port, gate } } = require('node:worker_threads');
  const server = require('node:http').createServer((_, response) => response.end(host));
  server.listen({ host, port, backlog: 1 }, () => {
    parentPort.postMessage(server.address().port);
    Atomics.wait(gate, 0, 0);
  });`;

/** A server whose queue of connections is full, so that Linux leaves each handshake unanswered until `wake`. */
async function stalledServer(host, wantedPort) {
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

it.each([
  ['before', ['127.0.0.1', '127.0.0.2']],
  ['after', ['127.0.0.2', '127.0.0.1']],
])('reaches an address with a slow handshake that stands %s a dead one', async (_, addresses) => {
  const slow = await stalledServer('127.0.0.1', 0);
  await stalledServer('127.0.0.2', slow.port);
  const found = addresses.map((address) => ({ address, family: 4 }));
  vi.spyOn(dns, 'lookup').mockImplementation((_name, _options, done) => process.nextTick(done, null, found));
  const http = new Http({ allowHosts: ['far.example.test'], timeout: 20_000 });
  onTestFinished(() => http.dispose());
  const answer = http.fetch(`http://far.example.test:${slow.port}/`);
  await setTimeout(800);
  slow.wake();
  expect(await (await answer).text()).toBe('127.0.0.1');
});
