import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { entries } from './entries.mjs';
import { edgeVariants, inlineAssets } from './esbuild-plugins.mjs';

// Splitting gives all entry points one copy of each class.
function bundle(outdir, chosen, plugins) {
  return build({
    entryPoints: chosen
      .filter(({ source }) => existsSync(source))
      .map(({ name, source }) => ({ in: source, out: name })),
    outdir,
    plugins: [inlineAssets, ...plugins],
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    packages: 'external',
    sourcemap: true,
    logLevel: 'warning',
  });
}

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  bundle('dist/node', entries, []),
  bundle(
    'dist/edge',
    entries.filter(({ edge }) => edge),
    [edgeVariants],
  ),
]);
if (existsSync('dist/node/cli.js')) chmodSync('dist/node/cli.js', 0o755);
process.exitCode = spawnSync('tsc --emitDeclarationOnly', { shell: true, stdio: 'inherit' }).status ?? 1;
