// What `import 'tagloom'` costs: time in a fresh process, and bytes in a bundle for an edge runtime.
import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { median } from './support/race.mjs';

const MAX_RATIO = 1.3;

function importTime(name) {
  const code = `const start = performance.now(); await import('${name}'); console.log(performance.now() - start);`;
  return Number(execFileSync(process.execPath, ['--input-type=module', '-e', code]));
}

async function bundleSize(packages) {
  const options = {
    entryPoints: ['dist/edge/index.js'],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    packages,
  };
  const [{ contents }] = (await build(options)).outputFiles;
  return `${(contents.length / 1000).toFixed(0)} kB minified, ${(gzipSync(contents).length / 1000).toFixed(0)} kB gzipped`;
}

const pairs = Array.from({ length: 21 }, () => [importTime('tagloom'), importTime('liquidjs')]);
const [ours, peer] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
if (ours / peer > MAX_RATIO) process.exitCode = 1;
console.log(`Import: ${ours.toFixed(0)} ms, ${(ours / peer).toFixed(2)} × LiquidJS's ${peer.toFixed(0)} ms`);
console.log(`Own code: ${await bundleSize('external')}`);
console.log(`With dependencies: ${await bundleSize('bundle')}`);
