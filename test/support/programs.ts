import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** Every program of this name on the PATH, in its order. */
export function onPath(name) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => join(folder, name)).filter(existsSync);
}

const majorOf = (node) =>
  Number.parseInt(execFileSync(node, ['-p', 'process.versions.node'], { encoding: 'utf8' }), 10);

/** The path of a Node of at least this version: the one that `NEWER_NODE` names, or else one on the PATH. */
export function findNode(major) {
  const { NEWER_NODE } = process.env;
  const found = (NEWER_NODE ? [NEWER_NODE] : onPath('node')).find((node) => existsSync(node) && majorOf(node) >= major);
  if (found) return found;
  const problem = NEWER_NODE ? `NEWER_NODE is ${NEWER_NODE}, which is not one` : 'none is on the PATH';
  throw new Error(
    `This test needs Node ${major} or later, and ${problem}. Install one, and set NEWER_NODE to its path.`,
  );
}
