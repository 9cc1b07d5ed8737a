import { describe, expect, it } from 'vitest';
import { ask } from '../support/http-client.js';
import { metricsAt, startServe } from '../support/serve-command.js';

const SPIN = `process.getBuiltinModule('fs').writeSync(1, 'spinning\\n'); for (;;);`;
const FILES = {
  'tagloom.config.mjs': `export default { plugins: { spin: { render() { ${SPIN} } } } };`,
  'tags/later.ts': `export default { async render() { await new Promise(setImmediate); ${SPIN} } };`,
  'site/index.html': '<value of="1"/>',
  'site/spin.html': '<if test="1"><spin/></if>',
  'site/later.html': '<later/>',
};

async function start(workers) {
  const server = await startServe(['site', '--plugins', 'tags', '--admin-port', '0', '--workers', workers], FILES);
  async function spin(path) {
    ask(server.url, path).catch(() => {});
    await server.waitFor(/spinning/);
  }
  return { ...server, spin };
}

describe('a plugin that spins', () => {
  it('costs its worker, while the others serve, and is named', async () => {
    const { url, admin, spin, waitFor, stop } = await start('3');
    await spin('/spin?token=1');
    await spin('/later');
    const answers = await Promise.all(Array.from({ length: 20 }, () => ask(url)));
    expect(answers.map(({ text }) => text).join('')).toBe('1'.repeat(20));
    expect(await metricsAt(admin)).toMatchObject({ 'requests_total{status="200"}': 20, workers_lost_total: 0 });
    await waitFor(/took its place/);
    await waitFor(/took its place/);
    expect(await metricsAt(admin)).toMatchObject({ workers: 3, workers_lost_total: 2 });
    const { code, stderr } = await stop();
    expect(stderr).toContain('stood still for 10 seconds in <spin> on /spin, and');
    expect(stderr).toContain('stood still for 10 seconds while it waited for <later> on /later, and');
    expect(code).toBe(0);
  });

  it("outlives neither SIGTERM nor its primary's death", async () => {
    const servers = await Promise.all([start('1'), start('1')]);
    await Promise.all(servers.map(({ spin }) => spin('/spin')));
    // A server's output closes only when its worker, which shares it, has ended too.
    const endings = await Promise.all([servers[0].stop('SIGTERM'), servers[1].stop('SIGKILL')]);
    expect(endings).toMatchObject([{ code: 0 }, { signal: 'SIGKILL' }]);
  });
});
