import { readFile } from 'node:fs/promises';
import createWabt from 'wabt';

/** Compiles a WebAssembly text file, and returns the source of a module whose default export is the bytes. */
export async function compileWat(path) {
  const module = (await createWabt()).parseWat(path, await readFile(path, 'utf8'));
  module.validate();
  return `export default [${module.toBinary({}).buffer}];`;
}
