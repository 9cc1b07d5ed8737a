import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { entries } from './entries.mjs';
import { edgeVariants, inlineAssets } from './esbuild-plugins.mjs';
import { restoreConst } from './restore-const.mjs';

// Splitting gives all entry points one copy of each class.
async function bundle(outdir, chosen, plugins) {
  const { metafile } = await build({
    entryPoints: chosen.map(({ name, source }) => ({ in: source, out: name })),
    outdir,
    plugins: [inlineAssets, ...plugins],
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    packages: 'external',
    loader: { '.cjs': 'copy' },
    sourcemap: true,
    metafile: true,
    logLevel: 'warning',
  });
  for (const path of Object.keys(metafile.outputs)) if (path.endsWith('.js')) restoreConst(path);
  return metafile;
}

// `tagloom/next` imports its client components late, so that it loads without React. With Cache Components, `next dev`
// reports an error unless they are there from the start, so server components get an entry that imports them at once.
function writeReactServerEntry({ outputs }) {
  const client = Object.keys(outputs).find((path) => outputs[path].entryPoint?.endsWith('/next/client.ts'));
  writeFileSync('dist/node/next.react-server.js', `import './${basename(client)}';\nexport * from './next.js';\n`);
}

function bundleEncodingTables() {
  return build({
    entryPoints: ['core/source/encoding/legacy/encoding-tables.cjs'],
    outfile: 'dist/node/encoding-tables.cjs',
    banner: {
      js: `/*! Holds parts of @exodus/bytes.\n\n${readFileSync('node_modules/@exodus/bytes/LICENSE', 'utf8')}*/`,
    },
    bundle: true,
    format: 'cjs',
    // So it requires no module of Node's, which a server that is bundled as an ES module couldn't.
    platform: 'neutral',
    target: 'node20.19',
    logLevel: 'warning',
  });
}

rmSync('dist', { recursive: true, force: true });
const [metafile] = await Promise.all([
  bundle('dist/node', entries, []),
  bundle(
    'dist/edge',
    entries.filter(({ edge }) => edge),
    [edgeVariants],
  ),
  bundleEncodingTables(),
]);
writeReactServerEntry(metafile);
chmodSync('dist/node/cli.js', 0o755);
process.exitCode = spawnSync('tsc --emitDeclarationOnly', { shell: true, stdio: 'inherit' }).status ?? 1;
