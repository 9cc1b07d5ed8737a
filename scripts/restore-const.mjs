import { readFileSync, writeFileSync } from 'node:fs';

/**
 * esbuild turns a bundle's top-level constants and classes into `var`, which V8 must load and check at every use. This
 * turns back those that nothing assigns to again, and makes the scanner a fifth faster.
 */
export function restoreConst(path) {
  const code = readFileSync(path, 'utf8');
  const assignments = new Map();
  for (const [, target, stepped] of code.matchAll(
    /(?<![.#\w$])([\w$]+)(?: [-+*|&?]*= |\+\+|--)|(?:\+\+|--)([\w$]+)/g,
  )) {
    assignments.set(target ?? stepped, (assignments.get(target ?? stepped) ?? 0) + 1);
  }
  const asConst = (declaration, name) => (assignments.get(name) === 1 ? `const ${name} = ` : declaration);
  writeFileSync(path, code.replace(/^var ([\w$]+) = /gm, asConst));
}
