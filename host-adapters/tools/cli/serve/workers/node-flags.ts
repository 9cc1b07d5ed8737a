import { spawnSync } from 'node:child_process';

/** These fit V8's garbage collector to a proxy's work. */
const COLLECTOR_FLAGS = [
  // A proxy makes short-lived buffers faster than V8's background thread frees them. V8 takes that for growth, and
  // collects the whole heap every hundred pages or so.
  '--no-concurrent-array-buffer-sweeping',
  // Those buffers also bring on a minor collection while most requests are under way. V8 would then take a request's
  // objects for long-lived, and from there on make them where only a major collection frees them.
  '--no-allocation-site-pretenuring',
  // With a worker on each core, helper threads only wait for each other.
  '--no-parallel-scavenge',
];

/** Returns the flags for a worker's command line. A runtime refuses to start with a flag that it lacks, so they are tried first. */
export function workerFlags(): string[] {
  const { status } = spawnSync(process.execPath, [...COLLECTOR_FLAGS, '-e', '0'], { stdio: 'ignore' });
  return [...(status === 0 ? COLLECTOR_FLAGS : []), ...process.execArgv];
}
