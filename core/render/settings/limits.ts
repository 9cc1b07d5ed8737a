import { refuseUnknownKeys } from '../../source/suggest.js';

export interface Limits {
  /** The length of one opener. */
  tagBytes: number;
  /** How far a closer is looked for. */
  bodyBytes: number;
  /** Tags within tags. */
  depth: number;
  /** Calls beneath one top-level tag. */
  calls: number;
  /** Top-level calls running at once in one document. */
  concurrency: number;
  /** The output of one tag. */
  outputBytes: number;
  /** Output that waits behind a `<subscribe>`, and content published to it. */
  subscribeBytes: number;
}

const MIB = 1024 * 1024;
const DEFAULT_LIMITS: Limits = {
  tagBytes: MIB,
  bodyBytes: 8 * MIB,
  depth: 64,
  calls: 100_000,
  concurrency: 64,
  outputBytes: 64 * MIB,
  subscribeBytes: 8 * MIB,
};

export function readLimits(given: Partial<Limits>): Limits {
  refuseUnknownKeys(given, Object.keys(DEFAULT_LIMITS), 'limit');
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  const wrong = set.find(([, value]) => !(typeof value === 'number' && value >= 1));
  if (wrong) throw new TypeError(`limits.${wrong[0]} must be a number from 1.`);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(set) };
}
