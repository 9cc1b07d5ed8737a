import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { messageOf } from '../../../../../core/common/message-of.js';
import { complain } from '../../printing/terminal.js';
import { closeProject, type Project } from '../../project/project.js';
import { watchedPathsOf } from '../../watching/watch-project.js';
import { Log } from '../observing/log.js';
import { GRACE_MILLISECONDS, REQUEST_MILLISECONDS, type SiteServer } from '../server.js';
import type { Settings } from '../settings.js';
import { loadSite, metricsFor, openSite } from '../site.js';
import { CLOSE_MILLISECONDS, type Order, type Report } from './messages.js';
import { Watchdog } from './watchdog.js';

/** After an uncaught error its state is in doubt, so a worker has only a short time for the responses under way. */
const CRASH_MILLISECONDS = 5000;

const tell = (report: Report) => new Promise((sent) => process.send?.(report, sent));

/** The life of one worker. Gives its exit code. */
export async function runWorker(settings: Settings): Promise<number> {
  const { flags, logFormat } = settings;
  const log = logFormat && new Log(logFormat, (lines) => tell({ tagloom: 'log', lines }));
  const metrics = await metricsFor(settings);
  const pong = async (round: number) => tell({ tagloom: 'pong', round, snapshot: await metrics?.snapshot() });
  let server: SiteServer | undefined;
  let exitCode = 0;

  const ended = new Promise<void>((resolve) => {
    const end = (drained: Promise<void> | undefined) => {
      if (!drained) process.exit(0);
      setTimeout(tell, GRACE_MILLISECONDS + 100, { tagloom: 'quiet' });
      drained.then(resolve);
    };
    process.on('message', (order: Order | undefined) => {
      if (order?.tagloom === 'ping') pong(order.round);
      if (order?.tagloom === 'retire') end(server?.drain(REQUEST_MILLISECONDS));
      if (order?.tagloom === 'stop') end(server?.stop());
    });
    // A terminal and a service manager signal the whole group. The primary answers for all.
    process.on('SIGINT', () => {}).on('SIGHUP', () => {});
    process.on('SIGTERM', () => end(server?.stop()));
    process.on('uncaughtException', (error) => {
      const message = error instanceof Error ? (error.stack ?? error.message) : inspect(error);
      exitCode = 1;
      if (!server) return void tell({ tagloom: 'unloadable', watched: watchedPathsOf(flags), message });
      tell({ tagloom: 'crashed', message });
      end(server.stop(CRASH_MILLISECONDS));
    });
  });
  // A plugin's stray promise must not cost a worker.
  process.on('unhandledRejection', (error) => {
    const message = `unhandled rejection: ${messageOf(error)}`;
    if (log) log.notify('error', message);
    else complain(message);
  });

  let project: Project;
  try {
    const watchdog = new Watchdog();
    const site = await loadSite(settings, { log, metrics, watchdog });
    project = site.project;
    metrics?.follow(project.engine);
    await watchdog.start(project.engine.tags.map(({ name }) => name));
    [server] = await openSite(site, settings);
  } catch (error) {
    const message = process.env.TAGLOOM_DEBUG ? inspect(error) : messageOf(error);
    await tell({ tagloom: 'unloadable', watched: watchedPathsOf(flags), message });
    return 2;
  }
  await tell({ tagloom: 'ready', watched: watchedPathsOf(flags, project) });
  await ended;
  await Promise.race([closeProject(project), sleep(CLOSE_MILLISECONDS)]);
  log?.flush();
  await pong(Number.MAX_SAFE_INTEGER);
  return exitCode;
}
