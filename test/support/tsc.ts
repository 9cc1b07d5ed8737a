import { spawnSync } from 'node:child_process';
import { resolve } from 'node:path';
import { writeFiles } from './command.js';

/** Compiles the ES modules in a folder under strict TypeScript, and gives the compiler's errors. */
export function compilerErrors(folder, options) {
  const compilerOptions = { module: 'nodenext', strict: true, experimentalDecorators: true, ...options };
  writeFiles(folder, { 'tsconfig.json': JSON.stringify({ compilerOptions }), 'package.json': '{ "type": "module" }' });
  const tsc = resolve('node_modules/typescript/bin/tsc');
  const { stdout, stderr, status } = spawnSync(process.execPath, [tsc, '--pretty', 'false'], {
    cwd: folder,
    encoding: 'utf8',
  });
  if (status !== 0 && !stdout) throw new Error(`The compiler failed: ${stderr}`);
  return stdout.split(/\n(?=\S)/).filter(Boolean);
}
