import { folder, startTagloom } from './command.js';
import { ask } from './http-client.js';

/** Runs `tagloom serve` on a free port, in a new folder with these files. */
export async function startServe(args, files = {}, env = {}) {
  const cwd = folder(files);
  const command = startTagloom(['serve', ...args, '--port', '0'], { cwd, env });
  const [, url] = await command.waitFor(/ at (http:\/\/127\.0\.0\.1:\d+)\n/);
  const [, admin] = args.includes('--admin-port') ? await command.waitFor(/metrics: (\S+)\/healthz/) : [];
  return { ...command, url, admin, cwd };
}

/** Each sample of `/metrics`, as its name and labels -> its value. */
export async function metricsAt(admin) {
  const { text } = await ask(admin, '/metrics');
  return Object.fromEntries(
    [...text.matchAll(/^tagloom_(.+) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]),
  );
}

/** For `describe.each`: what must hold with workers and without. */
export const MODES = [
  ['in one process', []],
  ['with workers', ['--workers', '2']],
];
