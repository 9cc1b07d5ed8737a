import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';

const program = `
  import { definePlugin, html } from 'tagloom';
  import { Cache } from 'tagloom/services';

  const [cache, policy] = [new Cache(), { ttl: 1 }];
  definePlugin({ render: () => cache.get('k', policy, async ({ signal }) => (await fetch('/', { signal })).json()) });
  definePlugin({ render: () => cache.get('k', policy, async ({ signal }) => html\`\${signal.aborted}\`) });
  // @ts-expect-error an object is no output
  definePlugin({ render: () => cache.get('k', policy, async ({ signal }) => ({ signal })) });

  (await cache.get('k', policy, async ({ signal }) => ({ signal }))).signal.aborted;
  (await cache.get<number>('k', policy, ({ previous }) => (previous ?? 0) + 1)).toFixed();
  export const expected: number = await cache.get('k', policy, ({ previous }) => (previous ?? 0) + 1);
  export const generic = <T,>(load: () => Promise<T>): Promise<T> => cache.get('k', policy, load);`;

it("infers a value's type under strict TypeScript, from the built package", () => {
  const folder = mkdtempSync(join(tmpdir(), 'tagloom-types-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/tagloom'), 'junction');
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, module: 'nodenext', target: 'es2023' };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  writeFileSync(join(folder, 'main.mts'), program);
  const { stdout, status } = spawnSync(`npx tsc -p "${folder}"`, { shell: true, encoding: 'utf8' });
  expect([stdout, status]).toEqual(['', 0]);
});
