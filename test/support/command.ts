import { spawn } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

/** The built command. Run `npm run build` after changing its source. */
export const COMMAND = fileURLToPath(new URL('../../dist/node/cli.js', import.meta.url));

/** Writes files, given as relative path -> text or bytes. */
export function writeFiles(root, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
}

/** A temporary folder with these files in it, removed when the running test ends. */
export function folder(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'tagloom-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true, maxRetries: 3 }));
  writeFiles(root, files);
  return root;
}

/** A `folder` in which `tagloom` is the built package. */
export function linkedFolder(files) {
  const root = folder(files);
  mkdirSync(join(root, 'node_modules'), { recursive: true });
  symlinkSync(join(COMMAND, '../../..'), join(root, 'node_modules/tagloom'), 'junction');
  return root;
}

/** Every file beneath a folder, as relative path -> text. */
export function readFiles(root) {
  const paths = readdirSync(root, { recursive: true }).filter((path) => statSync(join(root, path)).isFile());
  return Object.fromEntries(paths.map((path) => [path.replaceAll('\\', '/'), readFileSync(join(root, path), 'utf8')]));
}

/** Starts a Node program, which is killed when the running test ends. */
export function startNode(args, { cwd, env } = {}) {
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env } });
  const chunks = { stdout: [], stderr: [] };
  const listeners = new Set();
  let printed = '';
  for (const name of ['stdout', 'stderr']) {
    child[name].on('data', (chunk) => {
      chunks[name].push(chunk);
      printed += chunk;
      for (const listener of listeners) listener();
    });
  }
  child.stdin.on('error', () => {});
  const exited = new Promise((done) => {
    child.on('close', (code, signal) => {
      const bytes = Buffer.concat(chunks.stdout);
      done({ code, signal, bytes, stdout: String(bytes), stderr: String(Buffer.concat(chunks.stderr)) });
    });
  });
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await exited;
  });
  return {
    child,
    /** Resolves to `{ code, signal, stdout, stderr, bytes }`. */
    exited,
    /** The next match on either output, after the last one that was waited for. Rejects if the program ends first. */
    waitFor: (pattern) =>
      new Promise((resolve, reject) => {
        const look = () => {
          const match = pattern.exec(printed);
          if (!match) return;
          printed = printed.slice(match.index + match[0].length);
          listeners.delete(look);
          resolve(match);
        };
        listeners.add(look);
        look();
        exited.then(() => reject(new Error(`It ended without printing ${pattern}:\n${printed}`)));
      }),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
  };
}

/** Runs a Node program to its end. `input` is its standard input. */
export function runNode(args, { input, ...options } = {}) {
  const { child, exited } = startNode(args, options);
  child.stdin.end(input);
  return exited;
}

/** `await tagloom(['render', '-'], { cwd, input, env })` gives `{ code, stdout, stderr, bytes }`. */
export const tagloom = (args, options) => runNode([COMMAND, ...args], options);

/** For a command that keeps running: gives `{ child, waitFor, stop, exited }`. */
export const startTagloom = (args, options) => startNode([COMMAND, ...args], options);
