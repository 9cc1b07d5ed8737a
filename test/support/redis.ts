import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { tmpdir } from 'node:os';
import { promisify } from 'node:util';
import { startServer } from './server.js';

async function launch(port) {
  const flags = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', '--appendonly', 'no'];
  const child = spawn('redis-server', flags, { cwd: tmpdir(), stdio: ['ignore', 'pipe', 'inherit'] });
  let log = '';
  await new Promise((ready, fail) => {
    child.on('error', fail).on('exit', () => fail(new Error(`redis-server did not start:\n${log}`)));
    child.stdout.on('data', (chunk) => {
      log += chunk;
      if (log.includes('Ready to accept connections')) ready();
    });
  });
  return child;
}

/** Starts a real `redis-server` on a free loopback port. It saves nothing, so a restart empties it. */
export async function startRedis() {
  const { port, close } = await startServer(() => {});
  await close();
  let child = await launch(port);

  async function stop() {
    if (child.exitCode !== null || child.signalCode !== null) return;
    child.kill('SIGKILL');
    await once(child, 'exit');
  }

  return {
    url: `redis://127.0.0.1:${port}`,
    stop,
    /** The lines of Redis's answer. */
    command: async (...words) =>
      (await promisify(execFile)('redis-cli', ['-p', port, ...words])).stdout.trim().split('\n'),
    async restart() {
      await stop();
      child = await launch(port);
    },
    /** Keeps its connections, and answers nothing until `thaw`. */
    freeze: () => child.kill('SIGSTOP'),
    thaw: () => child.kill('SIGCONT'),
  };
}
