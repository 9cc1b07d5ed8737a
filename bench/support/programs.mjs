import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const COMMAND = join(import.meta.dirname, '../../dist/node/cli.js');

/** The working folder of every program. It is removed at the end, and they are stopped. */
export const scratch = mkdtempSync(join(tmpdir(), 'tagloom-bench-'));
chmodSync(scratch, 0o755);

const children = [];
process.on('SIGINT', () => process.exit(130)).on('SIGTERM', () => process.exit(143));
process.on('exit', () => {
  for (const child of children) child.kill();
  rmSync(scratch, { recursive: true, force: true });
});

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts the command that `commandFor(port)` gives, and waits until it answers at that port. */
export async function startServer(commandFor, stdio = ['ignore', 'ignore', 'inherit']) {
  const port = await freePort();
  const [program, ...args] = commandFor(port).map(String);
  const child = spawn(program, args, { cwd: scratch, stdio });
  children.push(child);
  const url = `http://127.0.0.1:${port}`;
  const answers = () => fetch(url, { method: 'HEAD' }).then(Boolean, () => false);
  while (!(await answers())) {
    if (child.exitCode !== null) throw new Error(`${program} ended with code ${child.exitCode}.`);
    await sleep(100);
  }
  return { url, pid: child.pid };
}
