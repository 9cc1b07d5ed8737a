import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { compileWat } from './compile-wat.mjs';

/** Takes `x.edge.ts` wherever `./x.js` is imported and that file exists. */
export const edgeVariants = {
  name: 'edge-variants',
  setup(build) {
    build.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const variant = resolve(resolveDir, path.replace(/\.js$/, '.edge.ts'));
      return existsSync(variant) ? { path: variant } : undefined;
    });
  },
};

/** `./file?raw` gives a file's text, as it does under vitest, and `./file.wat?binary` its WebAssembly. */
export const inlineAssets = {
  name: 'inline-assets',
  setup(build) {
    build.onResolve({ filter: /\?(raw|binary)$/ }, ({ path, resolveDir }) => {
      const [file, query] = path.split('?');
      return { path: resolve(resolveDir, file), suffix: `?${query}` };
    });
    build.onLoad({ filter: /./ }, async ({ path, suffix }) => {
      if (suffix === '?binary') return { contents: await compileWat(path) };
      return suffix === '?raw' ? { contents: await readFile(path), loader: 'text' } : undefined;
    });
  },
};
