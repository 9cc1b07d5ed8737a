import { basename, dirname, resolve } from 'node:path';
import type { BuildFailure, BuildOptions } from 'esbuild';
import { readText, shownPath } from '../files.js';
import { isInstalled } from './specifiers.js';

const TYPESCRIPT = /\.m?ts$/i;

async function build(options: BuildOptions) {
  const esbuild = await import('esbuild');
  return esbuild.build({ ...options, platform: 'node', write: false, metafile: true, logLevel: 'silent' });
}

/** Whether Node needs help with a file. */
export function isCompiled(path: string, { type }: { type?: string }): boolean {
  if (/\.json$/i.test(path)) return type === undefined;
  return TYPESCRIPT.test(path) || (/\.m?js$/i.test(path) && !isInstalled(path));
}

/** A file as an ES module, whatever its package.json says. Undefined for CommonJS, which Node loads by itself. */
export async function compile(path: string): Promise<string | undefined> {
  const contents = readText(path);
  const isTypeScript = TYPESCRIPT.test(path);
  const isJson = /\.json$/i.test(path);
  try {
    const { outputFiles, metafile } = await build({
      // Only the TypeScript loader reads the decorators on parameters that tsyringe uses.
      stdin: { contents, sourcefile: basename(path), loader: isJson ? 'json' : 'ts' },
      tsconfigRaw: {
        compilerOptions: {
          experimentalDecorators: true,
          useDefineForClassFields: true,
          verbatimModuleSyntax: !isTypeScript,
        },
      },
      define: { __dirname: 'import.meta.dirname', __filename: 'import.meta.filename' },
      format: 'esm',
      target: `node${process.versions.node}`,
      sourcemap: 'inline',
    });
    const isCommonJs = Object.values(metafile.inputs)[0].format !== 'esm' && !isJson && !isTypeScript;
    return isCommonJs ? undefined : outputFiles[0].text;
  } catch (error) {
    const [first] = (error as BuildFailure).errors ?? [];
    if (!first?.location) throw error;
    const { line, column, lineText } = first.location;
    const characters = [...Buffer.from(lineText).subarray(0, column).toString()].length;
    throw new SyntaxError(`${shownPath(path)}:${line}:${characters + 1}  ${first.text}`);
  }
}

/** Finds what Node doesn't: `./a.js` for `a.ts`, a name without its extension, a folder's index, a tsconfig's paths. */
export async function resolveLikeTypeScript(specifier: string, importer: string): Promise<string | undefined> {
  let found: string | undefined;
  await build({
    stdin: { contents: '' },
    plugins: [
      {
        name: 'resolve',
        setup(bundler) {
          bundler.onStart(async () => {
            const resolveDir = dirname(importer);
            const { path, external } = await bundler.resolve(specifier, {
              kind: 'import-statement',
              importer,
              resolveDir,
            });
            if (path && !external) found = resolve(path);
          });
        },
      },
    ],
  });
  return found;
}
