import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative, resolve, sep } from 'node:path';

/** Returns where a new package in `folder` can install Tagloom from, which is wherever the running copy came from. */
export function tagloomDependency(folder: string): { range: string; source: string } {
  const require = createRequire(import.meta.url);
  const range = `^${require('tagloom/package.json').version}`;
  const home = dirname(require.resolve('tagloom/package.json'));
  const local = (path: string) => `file:${relative(folder, path).replaceAll(sep, '/')}`;
  const [owner, installed] = home.split(`${sep}node_modules${sep}`);
  if (!installed) return { range, source: local(home) };
  const source = declaredIn(owner) ?? range;
  const path = /^file:(?:\/\/)?(.+)|^([./].*)/.exec(source);
  return { range, source: path ? local(resolve(owner, path[1] ?? path[2])) : source };
}

function declaredIn(project: string): string | undefined {
  try {
    const { dependencies, devDependencies } = JSON.parse(readFileSync(join(project, 'package.json'), 'utf8').trim());
    return devDependencies?.tagloom ?? dependencies?.tagloom;
  } catch {
    // A global install has no manifest above it.
    return undefined;
  }
}
