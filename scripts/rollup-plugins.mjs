import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { transform } from 'esbuild';
import { compileWat } from './compile-wat.mjs';

const TARGET = 'node20.19';
const tsconfigRaw = await readFile(new URL('../tsconfig.json', import.meta.url), 'utf8');

/** Compiles TypeScript with esbuild. `./x.js` stands for the first file that exists with one of the given endings. */
export const typeScript = (endings) => ({
  name: 'typescript',
  resolveId(specifier, importer) {
    if (!importer || !/^\..*\.js$/.test(specifier)) return null;
    const stem = resolve(dirname(importer), specifier).replace(/\.js$/, '');
    return endings.map((ending) => stem + ending).find(existsSync);
  },
  transform(source, sourcefile) {
    if (!sourcefile.endsWith('.ts')) return null;
    return transform(source, { loader: 'ts', target: TARGET, sourcemap: true, sourcefile, tsconfigRaw });
  },
  // Rollup writes its own imports in another style, so esbuild prints each finished chunk too.
  renderChunk: (code, { fileName }) => transform(code, { target: TARGET, sourcemap: true, sourcefile: fileName }),
});

/** `./file?raw` is a file's text, as it is under vitest, and `./file.wat?binary` is its WebAssembly. */
export const inlineAssets = {
  name: 'inline-assets',
  resolveId: (specifier, importer) =>
    /\?(raw|binary)$/.test(specifier) ? resolve(dirname(importer), specifier) : null,
  async load(id) {
    const [path, query] = id.split('?');
    if (query === 'binary') return compileWat(path);
    return query === 'raw' ? `export default ${JSON.stringify(await readFile(path, 'utf8'))};` : null;
  },
};

/** Copies a CommonJS file beside the bundles, where it can `require` a package at the moment that one is needed. */
export const copyCommonJs = {
  name: 'copy-commonjs',
  async resolveId(specifier, importer) {
    if (!/^\..*\.cjs$/.test(specifier)) return null;
    const fileName = basename(specifier);
    this.emitFile({ type: 'asset', fileName, source: await readFile(resolve(dirname(importer), specifier)) });
    return { id: `./${fileName}`, external: 'absolute' };
  },
};
