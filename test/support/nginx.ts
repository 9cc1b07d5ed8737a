import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { folder } from './command.js';
import { freePort } from './server.js';

/** A self-signed certificate for 127.0.0.1 and `localhost`, as `cert.pem` and `key.pem` in `root`. */
export function makeCertificate() {
  const root = folder();
  const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -days 1';
  const names = ['-subj', '/CN=localhost', '-addext', 'subjectAltName=DNS:localhost,IP:127.0.0.1'];
  execFileSync('openssl', [...request.split(' '), ...names], { cwd: root, stdio: 'pipe' });
  return { root, cert: readFileSync(join(root, 'cert.pem')), key: readFileSync(join(root, 'key.pem')) };
}

/** Runs a real nginx until the test ends. `httpFor(port)` gives its `http` block, and this gives that port. */
export async function startNginx(httpFor) {
  const port = await freePort();
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`);
  const config = `daemon off; master_process off; pid nginx.pid; events {}
    http { access_log off; ${paths.join(' ')} ${httpFor(port)} }`;
  const child = spawn('nginx', ['-p', folder({ 'nginx.conf': config }), '-c', 'nginx.conf', '-e', 'stderr']);
  let said = '';
  child.stderr.on('data', (chunk) => {
    said += chunk;
  });
  await once(child, 'spawn');
  const exited = once(child, 'close');
  onTestFinished(() => child.kill('SIGKILL') && exited);
  const state = () =>
    new Promise((resolve) => {
      const socket = connect(port, '127.0.0.1', () => socket.destroy() && resolve('listening'));
      socket.on('error', () => resolve(said));
    });
  await expect.poll(state, { timeout: 10_000 }).toBe('listening');
  return port;
}
