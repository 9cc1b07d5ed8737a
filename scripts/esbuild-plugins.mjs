import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';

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

/** `import text from './file?raw'` gives the file's text, as it does under vitest. */
export const inlineAssets = {
  name: 'inline-assets',
  setup(build) {
    build.onResolve({ filter: /\?raw$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path.slice(0, -'?raw'.length)),
      suffix: '?raw',
    }));
    build.onLoad({ filter: /./ }, async ({ path, suffix }) =>
      suffix === '?raw' ? { contents: await readFile(path), loader: 'text' } : undefined,
    );
  },
};
