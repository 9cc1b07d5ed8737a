import { DEFAULT_LIMITS } from '../limits.js';
import { Flow } from './flow.js';
import type { Tree } from './leaves.js';
import { Ledger } from './ledger.js';
import { StringExit } from './string-exit.js';

/** A string is made without a pause, so its flow may do only a little of a page's work. */
const LIMITS = { ...DEFAULT_LIMITS, pageSteps: 250_000 };

/** Finished output as a string. Its subscriptions and `once` are settled within it, and its callbacks become markers. */
export function treeToString(tree: Tree): string {
  const exit = new StringExit();
  const flow = new Flow(exit, new Ledger(LIMITS));
  flow.add(tree);
  flow.end();
  return exit.finish();
}
