import { DEFAULT_LIMITS } from '../limits.js';
import { Flow } from './flow.js';
import type { Tree } from './leaves.js';
import { Ledger } from './ledger.js';
import { StringExit } from './string-exit.js';

/** Conversion to a string can't pause, so its flow gets only a small fraction of a page's steps. */
const LIMITS = { ...DEFAULT_LIMITS, pageSteps: 250_000 };

/**
 * Converts finished output to a string. Its subscriptions and `once` directives are resolved within that output, and
 * its callbacks become markers.
 */
export function treeToString(tree: Tree): string {
  const exit = new StringExit();
  const flow = new Flow(exit, new Ledger(LIMITS));
  flow.add(tree);
  flow.end();
  return exit.finish();
}
