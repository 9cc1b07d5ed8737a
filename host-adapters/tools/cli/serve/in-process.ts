import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../../core/common/message-of.js';
import { invalidateImports } from '../../loader/import-file.js';
import { closeProject } from '../project/project.js';
import { watchedPathsOf } from '../watching/watch-project.js';
import type { Snapshot } from './observing/metrics.js';
import type { Reporting, Runner } from './runner.js';
import type { Settings } from './settings.js';
import { loadSite, metricsFor, openSite } from './site.js';
import { LOAD_SECONDS } from './workers/messages.js';

/** Serves from the command's own process. */
export async function serveInProcess(settings: Settings, { log, notify }: Reporting): Promise<Runner> {
  const metrics = await metricsFor(settings);
  const load = () => loadSite(settings, { log, metrics });
  let site = await load();
  const [server, url] = await openSite(site, settings).catch(async (error) => {
    await closeProject(site.project);
    throw error;
  });
  metrics?.useEngine(site.project.engine);
  // An unhandled rejection in a plugin must not end the server.
  process.on('unhandledRejection', (error) => notify('error', `unhandled rejection: ${messageOf(error)}`));
  let snapshots: Snapshot[] = [];
  let retired: Promise<unknown> = Promise.resolve();

  return {
    url,
    serving: () => 1,
    snapshots: () => snapshots,
    async refresh() {
      if (metrics) snapshots = [await metrics.snapshot()];
    },
    watched: () => watchedPathsOf(settings.flags, site.project),
    async reload() {
      invalidateImports();
      const former = site.project;
      const next = await Promise.race([load(), sleep(LOAD_SECONDS * 1000)]);
      if (!next) throw new Error(`The config did not load in ${LOAD_SECONDS} seconds.`);
      server.listener = next.listenerAt(url);
      site = next;
      metrics?.useEngine(site.project.engine);
      const closed = server.settled().then(() => closeProject(former));
      retired = Promise.all([retired, closed]).then(() => {});
    },
    async stop() {
      await server.stop();
      await Promise.all([retired, closeProject(site.project)]);
    },
  };
}
