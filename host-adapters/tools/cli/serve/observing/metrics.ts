import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Engine } from '../../../../../core/index.js';
import { serviceOf } from '../../../../../core/internal.js';
import { Cache } from '../../../../../plugins/services/index.js';

/** One process's metrics, as JSON. */
export type Snapshot = Awaited<ReturnType<Registry['getMetricsAsJSON']>>;

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 5, 10];
const LOOP_PROBE_MILLISECONDS = 100;

/** The metrics of one serving process. Each metric can be summed over processes. */
export class Metrics {
  readonly #registry = new Registry();
  readonly #requests = this.#counter('requests_total', 'Requests that are over.', 'status');
  readonly #requestTime = this.#histogram('request_duration_seconds', 'From a request to the end of its answer.');
  readonly #upstreamTime = this.#histogram('upstream_duration_seconds', "From a request to the upstream's headers.");
  readonly #calls = this.#counter('tag_calls_total', 'Calls of each tag.', 'tag');
  readonly #failures = this.#counter('tag_failures_total', 'Calls of each tag that failed.', 'tag');
  readonly #tagTime = this.#histogram('tag_duration_seconds', 'How long the calls of each tag took.', 'tag');
  readonly #lookups = this.#counter('cache_lookups_total', 'Lookups in Cache: hit, stale or miss.', 'result');
  readonly #loopDelay = this.#histogram('event_loop_delay_seconds', 'How late a timer fired, ten times a second.');
  readonly #memory = new Gauge({
    name: 'tagloom_resident_memory_bytes',
    help: 'The memory of the processes that serve.',
    registers: [this.#registry],
  });
  #tags = new Set<string>();
  #readCache = () => {};

  constructor() {
    let last = performance.now();
    setInterval(() => {
      const now = performance.now();
      this.#loopDelay.observe(Math.max(0, now - last - LOOP_PROBE_MILLISECONDS) / 1000);
      last = now;
    }, LOOP_PROBE_MILLISECONDS).unref();
  }

  /** Switches to the tag names and the cache of a newly loaded engine. */
  useEngine(engine: Engine): void {
    this.#tags = new Set(engine.tags.map(({ name }) => name));
    this.#readCache();
    const cache = cacheOf(engine);
    let before: Record<string, number> = { ...cache?.counts };
    this.#readCache = () => {
      const counts = { ...cache?.counts };
      for (const [result, count] of Object.entries(counts)) this.#lookups.inc({ result }, count - before[result]);
      before = counts;
    };
  }

  request(status: number, milliseconds: number): void {
    this.#requests.inc({ status });
    this.#requestTime.observe(milliseconds / 1000);
  }

  upstream(milliseconds: number): void {
    this.#upstreamTime.observe(milliseconds / 1000);
  }

  call(name: string, milliseconds: number, failed: boolean): void {
    // An unknown method name is arbitrary text from a page, so it must not become a label.
    const labels = { tag: this.#tags.has(name) ? name : name.split(':', 1)[0] };
    this.#calls.inc(labels);
    this.#failures.inc(labels, Number(failed));
    this.#tagTime.observe(labels, milliseconds / 1000);
  }

  snapshot(): Promise<Snapshot> {
    this.#readCache();
    this.#memory.set(process.memoryUsage.rss());
    return this.#registry.getMetricsAsJSON();
  }

  #counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({ name: `tagloom_${name}`, help, labelNames, registers: [this.#registry] });
  }

  #histogram(name: string, help: string, ...labelNames: string[]): Histogram {
    return new Histogram({ name: `tagloom_${name}`, help, labelNames, buckets: SECONDS, registers: [this.#registry] });
  }
}

function cacheOf(engine: Engine): Cache | undefined {
  try {
    return serviceOf(engine, Cache);
  } catch {
    // The tags that need the cache report why it can't be created.
    return undefined;
  }
}
