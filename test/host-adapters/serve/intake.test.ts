import { once } from 'node:events';
import { Agent } from 'node:http';
import { connect } from 'node:net';
import { text as readText } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { ask } from '../../support/http-client.js';
import { startServe } from '../../support/serve-command.js';

const NEWCOMERS = 60;

// Each page keeps the server busy, and shows how many came before it.
const files = {
  'site/index.html': '<count/>',
  'tagloom.config.mjs': `let count = 0;
    export default { plugins: { count() {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
      return count++;
    } } };`,
};

it('lets a crowd of new visitors in without serving the connected ones between each two', async () => {
  const { url } = await startServe(['site'], files);
  const agent = new Agent({ keepAlive: true });
  onTestFinished(() => agent.destroy());
  let isOver = false;
  const visit = async () => Number((await ask(url, '/', { agent })).text);
  const keepVisiting = async () => {
    while (!isOver) await visit();
  };
  await Promise.all(Array.from({ length: 20 }, visit));
  const regulars = Array.from({ length: 20 }, keepVisiting);

  const newcomer = async () => {
    const socket = connect(new URL(url).port, '127.0.0.1');
    await once(socket, 'connect');
    socket.write('GET / HTTP/1.0\r\n\r\n');
    return Number(/\r\n\r\n(\d+)$/.exec(await readText(socket))[1]);
  };
  const places = await Promise.all(Array.from({ length: NEWCOMERS }, newcomer));
  isOver = true;
  await Promise.all(regulars);
  const regularsBetween = Math.max(...places) - Math.min(...places) + 1 - NEWCOMERS;
  expect(new Set(places).size).toBe(NEWCOMERS);
  expect(regularsBetween).toBeLessThan(NEWCOMERS * 1.5);
});
