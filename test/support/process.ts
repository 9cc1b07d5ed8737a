import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Starts a server that prints its port, alone on a line or at the end of its address. The caller calls `stop()`. */
export async function startProgram(program, args, cwd, env = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, NO_COLOR: '1', ...env } });
  let printed = '';
  const port = await new Promise((ready, fail) => {
    child.on('error', fail).on('exit', () => fail(new Error(`${program} ended:\n${printed}`)));
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        printed += chunk;
        const found = /(?:^|http:\/\/[\w.]+:)(\d+)\/?\n/m.exec(printed);
        if (found) ready(found[1]);
      });
    }
  });
  return {
    url: `http://127.0.0.1:${port}`,
    async stop() {
      if (child.exitCode !== null || child.signalCode !== null) return;
      child.kill('SIGKILL');
      await once(child, 'exit');
    },
  };
}
