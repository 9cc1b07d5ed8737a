import { DEFAULT_LIMITS } from '../limits.js';
import { Flow } from './flow.js';
import type { Tree } from './leaves.js';
import { Ledger } from './ledger.js';
import { StringExit } from './string-exit.js';

/** Finished output as a string. Its subscriptions and `once` are settled within it, and its steps become markers. */
export function treeToString(tree: Tree): string {
  const exit = new StringExit();
  const flow = new Flow(exit, new Ledger(DEFAULT_LIMITS));
  flow.add(tree);
  flow.end();
  return exit.finish();
}
