// What `import 'tagloom'` costs: time in a fresh process, and bytes in a bundle.
import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

function importTime(name) {
  const code = `const start = performance.now(); await import('${name}'); console.log(performance.now() - start);`;
  const times = Array.from({ length: 15 }, () =>
    Number(execFileSync(process.execPath, ['--input-type=module', '-e', code])),
  );
  return times.sort((a, b) => a - b)[7];
}

async function bundleSize(packages) {
  const options = {
    entryPoints: ['dist/node/index.js'],
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    packages,
  };
  const [{ contents }] = (await build(options)).outputFiles;
  return `${(contents.length / 1000).toFixed(0)} kB minified, ${(gzipSync(contents).length / 1000).toFixed(0)} kB gzipped`;
}

const [ours, peer] = [importTime('tagloom'), importTime('liquidjs')];
console.log(`Import: ${ours.toFixed(0)} ms, ${(ours / peer).toFixed(1)} × LiquidJS's ${peer.toFixed(0)} ms`);
console.log(`Own code: ${await bundleSize('external')}`);
console.log(`With dependencies: ${await bundleSize('bundle')}`);
