import type { Snapshot } from '../observing/metrics.js';

/** In a worker's environment: the port that all workers share. */
export const PORT_VARIABLE = 'TAGLOOM_WORKER_PORT';
/** The descriptor on which a worker's second thread says where the first is stuck. */
export const WATCHDOG_PIPE = 4;
export const STALL_SECONDS = 10;
/** How long a config has to load. */
export const LOAD_SECONDS = 60;
/** How long a worker has to close its services, after its responses. */
export const CLOSE_MILLISECONDS = 3000;

/** What a project was loaded from, for `--watch`. */
export interface WatchedPaths {
  files: string[];
  folders: string[];
}

/** From the primary to a worker. One that retires may finish its WebSockets and long downloads. */
export type Order = { tagloom: 'ping'; round: number } | { tagloom: 'retire' | 'stop' };

/** From a worker to the primary. The key tells these from what a plugin may send. */
export type Report =
  | { tagloom: 'ready'; watched: WatchedPaths }
  | { tagloom: 'unloadable'; watched: WatchedPaths; message: string }
  | { tagloom: 'pong'; round: number; snapshot: Snapshot | undefined }
  | { tagloom: 'log'; lines: string }
  | { tagloom: 'crashed'; message: string }
  /** It is draining, and its idle connections are closed. */
  | { tagloom: 'quiet' };
