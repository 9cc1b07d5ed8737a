import { Cache } from 'tagloom/services';
import { afterEach, beforeEach, vi } from 'vitest';

export const NOW = 1_700_000_000_000;
export const policy = { ttl: 60_000, stale: 600_000 };
export const pass = (ms) => vi.setSystemTime(Date.now() + ms);
export const down = () => Promise.reject(new Error('down'));

/** Stops the clock for each test of the file. Timers still run. */
export function freezeDate() {
  beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'], now: NOW }));
  afterEach(() => void vi.useRealTimers());
}

/** A load that the test settles. */
export function heldLoad() {
  const load = vi.fn(
    ({ signal }) => new Promise((resolve, reject) => Object.assign(load, { resolve, reject, signal })),
  );
  return load;
}

/** A cache that knows nothing of this process's other caches, as if it ran on a server of its own. */
export function watched(options = {}) {
  delete globalThis[Symbol.for('tagloom.cache.invalidations.1')];
  const warnings = [];
  const cache = new Cache({ storeTimeout: 20_000, ...options, onDiagnostic: (warning) => warnings.push(warning) });
  return { warnings, cache };
}
