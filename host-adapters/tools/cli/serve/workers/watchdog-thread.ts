// This file runs in a second thread of a worker, and reports when the main thread is blocked.
import { writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMainThread, workerData } from 'node:worker_threads';
import { Activity } from './activity.js';

export interface WatchdogData {
  /** The main thread increments this counter as long as its event loop runs. */
  heartbeats: Int32Array;
  activity: SharedArrayBuffer;
  names: string[];
  /** How long the main thread must be blocked before it is reported. */
  seconds: number;
  pipe: number;
}

export const url = import.meta.url;

async function watch({ heartbeats, activity, names, seconds, pipe }: WatchdogData): Promise<never> {
  for (let [last, blockedSeconds] = [0, 0]; ; ) {
    await sleep(1000);
    const count = Atomics.load(heartbeats, 0);
    [last, blockedSeconds] = [count, count === last ? blockedSeconds + 1 : 0];
    try {
      if (blockedSeconds >= seconds) writeSync(pipe, `${new Activity(activity).describe(names)}\n`);
    } catch {
      // The write fails when the primary has exited, and then nothing else would end this stuck process.
      process.kill(process.pid, 'SIGKILL');
    }
  }
}

if (!isMainThread && workerData?.heartbeats) void watch(workerData);
