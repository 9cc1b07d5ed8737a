import { execFile } from 'node:child_process';
import { tmpdir } from 'node:os';
import { promisify } from 'node:util';
import { startUntil } from './process.js';
import { freePort } from './server.js';

function launch(port) {
  const flags = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', '--appendonly', 'no'];
  return startUntil(/Ready to accept connections/, 'redis-server', flags, { cwd: tmpdir() });
}

/** Starts a real `redis-server` on a free loopback port. It saves nothing, so a restart empties it. */
export async function startRedis() {
  const port = await freePort();
  let running = await launch(port);
  return {
    url: `redis://127.0.0.1:${port}`,
    stop: () => running.stop(),
    /** The lines of Redis's answer. */
    command: async (...words) =>
      (await promisify(execFile)('redis-cli', ['-p', port, ...words])).stdout.trim().split('\n'),
    async restart() {
      await running.stop();
      running = await launch(port);
    },
    /** Keeps its connections, and answers nothing until `thaw`. */
    freeze: () => running.child.kill('SIGSTOP'),
    thaw: () => running.child.kill('SIGCONT'),
  };
}
