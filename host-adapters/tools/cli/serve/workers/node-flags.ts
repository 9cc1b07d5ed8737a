import { spawnSync } from 'node:child_process';

/** Flags that tune V8's garbage collector for a proxy's workload. */
const COLLECTOR_FLAGS = [
  // A proxy allocates short-lived buffers faster than V8's background thread frees them. V8 treats that as heap growth,
  // and collects the whole heap every hundred pages or so.
  '--no-concurrent-array-buffer-sweeping',
  // Those buffers also trigger a minor collection during most requests. V8 would then classify a request's objects as
  // long-lived, and allocate later ones in the old generation, where only a major collection frees them.
  '--no-allocation-site-pretenuring',
  // With a worker on each core, helper threads only wait for each other.
  '--no-parallel-scavenge',
];

/**
 * Returns the flags for a worker's command line. Node refuses to start with an unknown flag, so the collector flags are
 * first tried in a child process.
 */
export function workerFlags(): string[] {
  const { status } = spawnSync(process.execPath, [...COLLECTOR_FLAGS, '-e', '0'], { stdio: 'ignore' });
  return [...(status === 0 ? COLLECTOR_FLAGS : []), ...process.execArgv];
}
