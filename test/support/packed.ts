import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const PACKS = join(ROOT, 'node_modules/.cache/tagloom-packed');

/** Runs a program to its end, and gives `{ stdout, stderr }`. A failure rejects with all that it printed. */
export async function run(program, args, cwd, env = {}) {
  // Under `npm run`, these would point a nested npm back at this repository.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_local_prefix)|VITEST|NODE_ENV$)/.test(name),
  );
  const options = { cwd, env: { ...Object.fromEntries(inherited), ...env }, maxBuffer: 64 * 1024 * 1024 };
  return promisify(execFile)(program, args, options).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
}

export const npm = (args, cwd) => run('npm', ['--no-audit', '--no-fund', '--prefer-offline', ...args], cwd);

/** The path of the tarball that `npm pack` makes of the current build. Test files share it until the build changes. */
export async function packed() {
  const home = join(PACKS, fingerprint());
  const tarball = join(home, 'tagloom.tgz');
  if (existsSync(tarball)) return tarball;
  rmSync(PACKS, { recursive: true, force: true });
  mkdirSync(home, { recursive: true });
  await npm(['pack', '--ignore-scripts', '--pack-destination', home], ROOT);
  renameSync(join(home, readdirSync(home)[0]), tarball);
  return tarball;
}

function fingerprint() {
  const hash = createHash('sha256').update(readFileSync(join(ROOT, 'package.json')));
  for (const entry of readdirSync(join(ROOT, 'dist'), { recursive: true, withFileTypes: true })) {
    if (entry.isFile()) hash.update(entry.name).update(readFileSync(join(entry.parentPath, entry.name)));
  }
  return hash.digest('hex').slice(0, 16);
}

/**
 * A temporary project with the packed package installed. The caller calls `remove()`.
 * `from` is a folder to start as a copy of, such as an example: its own `tagloom` dependency is replaced.
 * `packages` are installed too. `source` takes the tarball's place, as a git URL does.
 */
export async function installPacked({ from, packages = [], source } = {}) {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'tagloom-packed-')));
  const remove = () => rmSync(dir, { recursive: true, force: true, maxRetries: 3 });
  try {
    if (from) cpSync(from, dir, { recursive: true, filter: (path) => !/[/\\](node_modules|\.next)$/.test(path) });
    const path = join(dir, 'package.json');
    const manifest = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : { private: true, type: 'module' };
    delete manifest.dependencies?.tagloom;
    delete manifest.devDependencies?.tagloom;
    writeFileSync(path, JSON.stringify(manifest, null, 2));
    await npm(['install', source ?? (await packed()), ...packages], dir);
  } catch (error) {
    remove();
    throw error;
  }
  return {
    dir,
    remove,
    npm: (args) => npm(args, dir),
    node: (args) => run(process.execPath, args, dir),
    /** The installed command, through its link in node_modules/.bin. */
    tagloom: (args) => run(join(dir, 'node_modules/.bin/tagloom'), args, dir),
  };
}
