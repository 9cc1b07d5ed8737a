/**
 * The log is plain data, since each copy of this module in the process has its own functions. A new shape needs a new
 * symbol.
 */
interface Log {
  /** Counts the invalidations. */
  tick: number;
  /** Maps each label to the tick of its last invalidation, oldest first. */
  ticks: Map<string, number>;
  /** The records up to this tick have been dropped, so any label may have been invalidated until then. */
  forgotten: number;
}

const LOGS = Symbol.for('tagloom.cache.invalidations.1');
const MAX_LABELS = 10_000;

/**
 * Records this process's invalidations in one namespace. The record is global, because a bundler may give each route
 * its own `Cache`.
 */
export class ProcessLog {
  readonly #log: Log;

  constructor(namespace: string) {
    const home = globalThis as { [LOGS]?: Map<string, Log> };
    home[LOGS] ??= new Map();
    this.#log = home[LOGS].get(namespace) ?? { tick: 0, ticks: new Map(), forgotten: 0 };
    home[LOGS].set(namespace, this.#log);
  }

  get tick(): number {
    return this.#log.tick;
  }

  add(label: string): void {
    const log = this.#log;
    log.ticks.delete(label);
    log.ticks.set(label, ++log.tick);
    for (const [oldest, tick] of log.ticks) {
      if (log.ticks.size <= MAX_LABELS) break;
      log.ticks.delete(oldest);
      log.forgotten = tick;
    }
  }

  hasAnySince(tick: number, labels: readonly string[]): boolean {
    const { ticks, forgotten } = this.#log;
    return tick < this.tick && labels.some((label) => (ticks.get(label) ?? forgotten) > tick);
  }
}
