import type { Admin, Vitals } from './observing/admin.js';
import type { Log, Notify } from './observing/log.js';
import type { WatchedPaths } from './workers/messages.js';

/** What serves the site for the command: its own process, or workers. */
export interface Runner extends Vitals {
  readonly url: string;
  /** The files whose change calls for a reload. */
  watched(): WatchedPaths;
  /** If it rejects, the old config goes on serving. */
  reload(): Promise<void>;
  /** Finishes the responses under way. */
  stop(): Promise<void>;
}

export interface Reporting {
  log: Log | undefined;
  admin: Admin | undefined;
  notify: Notify;
}
