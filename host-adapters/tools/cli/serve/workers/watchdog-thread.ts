// This file runs in a thread beside a worker's main one, and reports when that stands still.
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, workerData } from 'node:worker_threads';
import { Activity } from './activity.js';

export interface WatchdogData {
  /** This count grows while the main thread's event loop turns. */
  heartbeats: Int32Array;
  activity: SharedArrayBuffer;
  names: string[];
  /** The main thread is reported after standing still for this long. */
  seconds: number;
  pipe: number;
}

export const url = import.meta.url;

async function watch({ heartbeats, activity, names, seconds, pipe }: WatchdogData): Promise<never> {
  for (let [last, stillSeconds] = [0, 0]; ; ) {
    await sleep(1000);
    const count = Atomics.load(heartbeats, 0);
    [last, stillSeconds] = [count, count === last ? stillSeconds + 1 : 0];
    try {
      if (stillSeconds >= seconds) writeSync(pipe, `${new Activity(activity).describe(names)}\n`);
    } catch {
      // The primary is gone, and no one else would end this process.
      process.kill(process.pid, 'SIGKILL');
    }
  }
}

if (!isMainThread && workerData?.heartbeats) void watch(workerData);
