import { setFlagsFromString } from 'node:v8';

const FLAGS = [
  // A proxy makes short-lived buffers faster than V8's background thread frees them. V8 takes that for growth, and
  // collects the whole heap every hundred pages or so.
  '--no-concurrent-array-buffer-sweeping',
  // Those buffers also bring on a minor collection while most requests are under way. V8 would then take a request's
  // objects for long-lived, and from there on make them where only a major collection frees them.
  '--no-allocation-site-pretenuring',
  // With a worker on each core, helper threads only wait for each other.
  '--no-parallel-scavenge',
];

/** Fits V8's garbage collector to a proxy's work. */
export function tuneCollector(): void {
  try {
    for (const flag of FLAGS) setFlagsFromString(flag);
  } catch {
    // The runtime is not V8.
  }
}
