import { readFile } from 'node:fs/promises';
import createWabt from 'wabt';

/** A module whose default export is the bytes of a WebAssembly text file. */
export async function compileWat(path) {
  const module = (await createWabt()).parseWat(path, await readFile(path, 'utf8'));
  module.validate();
  return `export default [${module.toBinary({}).buffer}];`;
}
