import { createRequire } from 'node:module';
import { basename, dirname, resolve } from 'node:path';
import type { BuildFailure, BuildOptions } from 'esbuild';
import { displayPath, readText } from '../../shared/disk/files.js';
import { isInstalled } from './specifiers.js';
import { wantsStandardDecorators } from './tsconfig.js';

const TYPESCRIPT = /\.m?ts$/i;

/** Runs esbuild, which is required here so that it is not loaded until a file needs it. */
function build(options: BuildOptions) {
  const esbuild: typeof import('esbuild') = createRequire(import.meta.url)('esbuild');
  return esbuild.buildSync({ ...options, platform: 'node', write: false, metafile: true, logLevel: 'silent' });
}

/** Whether a file goes through esbuild: TypeScript, the user's JavaScript, or JSON imported without a `type`. */
export function isCompiled(path: string, { type }: { type?: string }): boolean {
  if (/\.json$/i.test(path)) return type === undefined;
  return TYPESCRIPT.test(path) || (/\.m?js$/i.test(path) && !isInstalled(path));
}

/**
 * Compiles a file to an ES module, whatever its package.json says. Returns undefined for CommonJS, which Node loads by
 * itself. `onRead` is called with each other file that the result depends on.
 */
export function compile(path: string, onRead: (path: string) => void): string | undefined {
  const contents = readText(path);
  const isStandard = () => wantsStandardDecorators(path, onRead);
  let legacy: string | undefined;
  try {
    legacy = compileAs(path, contents, true);
  } catch (error) {
    // Only standard decorators are allowed on a private member or a class expression.
    if (!/decorator/i.test(String(error)) || !isStandard()) throw error;
    return compileAs(path, contents, false);
  }
  // Only a file with decorators consults the tsconfig, so that an invalid tsconfig can't break other files.
  return legacy?.includes('__decorateClass(') && isStandard() ? compileAs(path, contents, false) : legacy;
}

function compileAs(path: string, contents: string, experimentalDecorators: boolean): string | undefined {
  const isTypeScript = TYPESCRIPT.test(path);
  const isJson = /\.json$/i.test(path);
  try {
    const { outputFiles, metafile } = build({
      // Only the TypeScript loader reads the decorators on parameters that tsyringe uses.
      stdin: { contents, sourcefile: basename(path), loader: isJson ? 'json' : 'ts' },
      tsconfigRaw: {
        compilerOptions: {
          experimentalDecorators,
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
    throw new SyntaxError(`${displayPath(path)}:${line}:${characters + 1}  ${first.text}`);
  }
}

/**
 * Resolves the specifiers that Node can't: `./a.js` for `a.ts`, a name without its extension, a folder's index, and a
 * tsconfig's `paths`.
 */
export function resolveLikeTypeScript(specifier: string, importer: string): string | undefined {
  const folder = dirname(importer);
  try {
    // esbuild only has to resolve the import, so the bundle treats every file as empty.
    const { metafile } = build({
      stdin: { contents: `import * as all from ${JSON.stringify(specifier)}; export { all };`, resolveDir: folder },
      absWorkingDir: folder,
      bundle: true,
      loader: Object.fromEntries(['.ts', '.mts', '.js', '.mjs', '.cjs', '.json'].map((each) => [each, 'empty'])),
    });
    const [{ path, external }] = metafile.inputs['<stdin>'].imports;
    return external ? undefined : resolve(folder, path);
  } catch {
    return undefined;
  }
}
