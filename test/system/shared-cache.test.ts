import { fork } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { installPacked, ROOT } from '../support/packed.js';
import { findNode } from '../support/programs.js';
import { startRedis } from '../support/redis.js';

const PROGRAM = join(ROOT, 'test/system/cache-server.mjs');
const SHAPES = ['a bare adapter', 'a Keyv', 'createKeyv'];

let redis;
beforeEach(async () => {
  redis = await startRedis();
});
afterEach(() => redis.stop());

const shown = (text) => `<b>${text}</b>&lt;`;

/** Version 5 is in this repository. Version 6 needs a newer Node, and a project of its own. */
const setups = { 5: { execPath: process.execPath, program: PROGRAM } };
let project;
beforeAll(async () => {
  const execPath = findNode(24);
  project = await installPacked({ packages: ['@keyv/redis@6', 'keyv@6', 'keyv5@npm:keyv@5'] });
  setups[6] = { execPath, program: join(project.dir, 'server.mjs') };
  copyFileSync(PROGRAM, setups[6].program);
});
afterAll(() => project?.remove());

describe.each([...SHAPES.map((shape) => [5, shape]), ...[...SHAPES, 'a Keyv 5'].map((shape) => [6, shape])])(
  'processes that share @keyv/redis %i through %s',
  (version, shape) => {
    function server() {
      const { execPath, program } = setups[version];
      const child = fork(program, [redis.url, shape], { execPath, execArgv: [] });
      onTestFinished(() => void child.kill('SIGKILL'));
      return async (...message) => {
        child.send(message);
        return (await once(child, 'message'))[0];
      };
    }

    it('share Html and invalidations, and reads outlast a closed connection and a full Redis', async () => {
      const [one, two] = [server(), server()];
      expect([await one('get', 'a', 'old'), await two('get', 'a', 'unused')]).toEqual([shown('old'), shown('old')]);
      const [entry] = await redis.command('keys', '*');
      expect(Number(await redis.command('ttl', entry))).toSatisfy((seconds) => seconds > 480 && seconds <= 600);

      await two('begin', 'slow');
      expect(await one('invalidate')).toBe(true);
      const promised = setTimeout(2000);
      expect(await two('finish', 'old')).toBe('old');
      expect(await one('get', 'slow', 'new')).toBe(shown('new'));
      await promised;
      expect([await two('get', 'a', 'new'), await two('get', 'slow', 'unused')]).toEqual([shown('new'), shown('new')]);
      expect(await one('get', 'a', 'unused')).toBe(shown('new'));
      const [mark] = await redis.command('keys', '*label*');
      expect(await redis.command('ttl', mark)).toEqual(['-1']);

      for (const key of ['idle', 'full']) await one('get', key, 'stored');
      await redis.command('client', 'kill', 'type', 'normal');
      expect([await two('get', 'idle', 'unused'), await two('warnings')]).toEqual([shown('stored'), []]);

      await redis.command('config', 'set', 'maxmemory', '1');
      for (const key of 'xyz') await two('get', key, 'refused');
      expect(await two('get', 'full', 'unused')).toBe(shown('stored'));
      expect(await two('warnings')).toEqual([expect.stringMatching(/takes no values.*OOM/)]);
      expect(await two('invalidate')).toBe(false);
      await redis.command('config', 'set', 'maxmemory', '0');
      await vi.waitFor(async () => expect(await one('get', 'a', 'newest')).toBe(shown('newest')), 30_000);
    });
  },
);
