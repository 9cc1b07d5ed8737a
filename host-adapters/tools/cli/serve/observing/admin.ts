import { createServer } from 'node:http';
import { AggregatorRegistry, Counter, Gauge, Registry } from 'prom-client';
import { isRead } from '../../../../shared/request-rules.js';
import { listen, urlOf } from '../server.js';
import type { Snapshot } from './metrics.js';

/** The server state that the admin port reports. */
export interface StatusSource {
  /** Returns how many processes are accepting requests. */
  serving(): number;
  /** Updates the snapshots of the processes that respond in time. */
  refresh(): Promise<void>;
  /** Returns the latest snapshot of each live process. */
  snapshots(): Snapshot[];
}

/** Serves `/healthz` and `/metrics` on the loopback address. */
export class Admin {
  readonly #own = new Registry();
  readonly #workers = new Gauge({
    name: 'tagloom_workers',
    help: 'Processes that take requests.',
    registers: [this.#own],
  });
  readonly #losses = new Counter({
    name: 'tagloom_workers_lost_total',
    help: 'Workers that died or stood still.',
    registers: [this.#own],
  });
  readonly #reloads = new Counter({
    name: 'tagloom_reloads_total',
    help: 'Reloads: ok or failed.',
    labelNames: ['result'],
    registers: [this.#own],
  });
  /** The counts of workers that have exited, which are kept so that no total ever decreases. */
  #exitedTotals: Snapshot = [];

  /** Starts the admin server, and returns its URL. */
  async listen(port: number, source: StatusSource): Promise<string> {
    const server = createServer(async (req, res) => {
      const [status, body, type = 'text/plain'] = isRead(req.method)
        ? await this.#respond(req.url?.split('?')[0], source)
        : [405, 'Use GET.\n'];
      res.writeHead(status, { 'content-type': type, 'cache-control': 'no-store' }).end(body);
    });
    return urlOf(await listen(server, { host: '127.0.0.1', port }, '--admin-port'));
  }

  reloaded(isLoaded: boolean): void {
    this.#reloads.inc({ result: isLoaded ? 'ok' : 'failed' });
  }

  lostWorker(): void {
    this.#losses.inc();
  }

  keepTotals(last: Snapshot): void {
    const totals = last.filter(({ type }) => String(type) !== 'gauge');
    // The `get` of an aggregated metric is synchronous, although its type says otherwise.
    const sums = AggregatorRegistry.aggregate([this.#exitedTotals, totals]).getMetricsAsArray();
    this.#exitedTotals = sums.map((sum) => (sum as unknown as { get(): Snapshot[number] }).get());
  }

  async #respond(
    path: string | undefined,
    source: StatusSource,
  ): Promise<[status: number, body: string, type?: string]> {
    if (path === '/healthz') return source.serving() > 0 ? [200, 'ok\n'] : [503, 'not serving\n'];
    if (path !== '/metrics') return [404, 'Ask for /healthz or /metrics.\n'];
    await source.refresh();
    this.#workers.set(source.serving());
    const own = await this.#own.getMetricsAsJSON();
    const sum = AggregatorRegistry.aggregate([...source.snapshots(), this.#exitedTotals, own]);
    return [200, await sum.metrics(), sum.contentType];
  }
}
