import { createServer } from 'node:http';
import { AggregatorRegistry, Counter, Gauge, Registry } from 'prom-client';
import { isRead } from '../../../../shared/request-rules.js';
import { listen, urlOf } from '../server.js';
import type { Snapshot } from './metrics.js';

/** What the admin port asks of the server. */
export interface Vitals {
  /** How many processes take requests now. */
  serving(): number;
  /** Brings the snapshots up to date, as far as the processes answer. */
  refresh(): Promise<void>;
  /** The last one from each process that is alive. */
  snapshots(): Snapshot[];
}

/** `/healthz` and `/metrics`, on loopback. */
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
  /** What the workers that have ended counted, so that no total ever falls. */
  #inherited: Snapshot = [];

  /** Gives its URL. */
  async listen(port: number, vitals: Vitals): Promise<string> {
    const server = createServer(async (req, res) => {
      const [status, body, type = 'text/plain'] = isRead(req.method)
        ? await this.#answer(req.url?.split('?')[0], vitals)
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

  inherit(last: Snapshot): void {
    const totals = last.filter(({ type }) => String(type) !== 'gauge');
    // The `get` of a sum answers at once.
    const sums = AggregatorRegistry.aggregate([this.#inherited, totals]).getMetricsAsArray();
    this.#inherited = sums.map((sum) => (sum as unknown as { get(): Snapshot[number] }).get());
  }

  async #answer(path: string | undefined, vitals: Vitals): Promise<[status: number, body: string, type?: string]> {
    if (path === '/healthz') return vitals.serving() > 0 ? [200, 'ok\n'] : [503, 'not serving\n'];
    if (path !== '/metrics') return [404, 'Ask for /healthz or /metrics.\n'];
    await vitals.refresh();
    this.#workers.set(vitals.serving());
    const own = await this.#own.getMetricsAsJSON();
    const sum = AggregatorRegistry.aggregate([...vitals.snapshots(), this.#inherited, own]);
    return [200, await sum.metrics(), sum.contentType];
  }
}
