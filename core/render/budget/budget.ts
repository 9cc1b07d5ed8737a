import { Failure } from '../../source/diagnostics.js';
import type { Call } from '../call.js';
import { type Limits, MIB } from '../settings/limits.js';
import type { Pacer } from './pacer.js';

/** The clock is read after so many. */
const STEPS_PER_TICK = 16;

/** A failure of the whole page's budget. Many tags fail with it, and only the first reports it. */
export class Exhaustion extends Failure {
  isReported = false;

  constructor(what: string) {
    super('limit', `${what}, so it and the tags after it fail. Make the page lighter, or raise that limit.`);
  }
}

/** What all the tags of one document may use. Each further MiB of the page allows as much again. */
export class Budget {
  exhaustion: Exhaustion | undefined;
  readonly #limits: Limits;
  readonly #pacer: Pacer;
  #steps = 0;
  #output = 0;
  #sinceTick = 0;

  constructor(limits: Limits, pacer: Pacer) {
    this.#limits = limits;
    this.#pacer = pacer;
  }

  /** Throws past a limit. Outside every tag, as in a template's own text, work is only paced. */
  spend(steps: number, root: Call | undefined): void {
    this.#sinceTick += steps;
    if (this.#sinceTick >= STEPS_PER_TICK) {
      const elapsed = this.#pacer.tick(this.#sinceTick);
      this.#sinceTick = 0;
      root?.addWorkTime(elapsed);
    }
    if (!root) return;
    this.#steps += steps;
    const { pageSteps } = this.#limits;
    if (this.#steps > pageSteps && this.#steps > pageSteps * sharesAt(root.node.at)) {
      this.exhaustion ??= new Exhaustion(`takes the page past limits.pageSteps (${pageSteps})`);
    }
    if (this.exhaustion) root.failWith(this.exhaustion);
  }

  /** Counts work without throwing, which the next `spend` will. */
  owe(steps: number): void {
    this.#sinceTick += steps;
    this.#steps += steps;
  }

  /** Counts the output of a top-level call. */
  deliver(size: number, root: Call): void {
    const { pageOutputBytes } = this.#limits;
    this.#output += size;
    if (this.#output <= pageOutputBytes || this.#output <= pageOutputBytes * sharesAt(root.node.at)) return;
    this.exhaustion ??= new Exhaustion(`takes the page past limits.pageOutputBytes (${pageOutputBytes})`);
    root.failWith(this.exhaustion);
  }
}

/** How many times each of a page's limits a tag at this offset may count on. */
export function sharesAt(offset: number): number {
  return 1 + Math.floor(offset / MIB);
}
