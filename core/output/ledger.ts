import { type Limits, MIB } from '../limits.js';
import { Failure, type Listener } from '../source/diagnostics.js';
import type { PageClock, Timed } from '../time/page-clock.js';

/** Input is paused while more than this much output waits for calls. */
const BACKLOG_BYTES = MIB;
/** All subscriptions together may show this many times `limits.subscribeBytes`. */
const MAX_COPIES = 8;
/** How far a page may exceed its limits to finish work that it has begun, such as the list of its footnotes. */
const RESERVE_STEPS = 5_000_000;
const RESERVE_BYTES = 64 * MIB;

/** Converting output to a string can't pause, so each of its steps counts this many times against the page. */
const STRING_WEIGHT = 16;

/** A top-level tag, to which the ledger charges work and output. */
export interface Account extends Timed {
  readonly node: { readonly at: number };
  failWith(failure: Failure): never;
}

/** The failure for an exhausted page budget. Many tags fail with the same instance, and only the first reports it. */
export class Exhaustion extends Failure {
  isReported = false;

  constructor(what: string) {
    super('limit', `${what}, so it and the tags after it fail. Make the page lighter, or raise that limit.`);
  }
}

/**
 * Counts one page's held output and work against its limits. The limits on steps and output apply anew to each further
 * MiB of the page.
 */
export class Ledger {
  readonly limits: Limits;
  /** The failure that is set once the calls have spent their budget. */
  exhaustion: Exhaustion | undefined;
  /** The size of all output that has not been sent. */
  held = 0;
  /** The portion of `held` that waits for a call rather than for more of the page. */
  backlog = 0;
  /** The offset of the last top-level tag that has started. */
  reached = 0;
  /** The page is finished, so later conversions to a string are not counted against it. */
  isClosed = false;
  readonly #clock: PageClock | undefined;
  readonly #listener: Listener | undefined;
  /** In the ledger of a conversion to a string, the ledger of the page that the output came from. */
  #page: Ledger | undefined;
  #callSteps = 0;
  #flowSteps = 0;
  #flowExhaustion: Exhaustion | undefined;
  #output = 0;
  #published = 0;
  #copied = 0;
  #hasRefusedCopy = false;

  constructor(limits: Limits, clock?: PageClock, listener?: Listener) {
    this.limits = limits;
    this.#clock = clock;
    this.#listener = listener;
  }

  /** The multiplier of the page's limits at the offset reached so far. */
  get limitMultiplier(): number {
    return limitMultiplierAt(this.reached);
  }

  /**
   * Counts the work of a call, and throws past a limit. Work outside any tag, as in a template's own text, only
   * advances the clock.
   */
  spend(steps: number, tag: Account | undefined): void {
    this.#clock?.tick(steps, tag);
    if (!tag) return;
    this.#callSteps += steps;
    const { pageSteps } = this.limits;
    if (this.#callSteps > pageSteps && this.#callSteps > pageSteps * limitMultiplierAt(tag.node.at)) {
      this.exhaustion ??= new Exhaustion(`takes the page past limits.pageSteps (${pageSteps})`);
    }
    if (this.exhaustion) tag.failWith(this.exhaustion);
  }

  /** Counts the work of a call without throwing. The next `spend` throws if the limit has been passed. */
  spendWithoutThrowing(steps: number): void {
    this.#clock?.tick(steps);
    this.#callSteps += steps;
  }

  /** Counts the output of a top-level call. */
  deliver(size: number, tag: Account): void {
    this.#output += size;
    if (this.#output > this.limits.pageOutputBytes && this.#isOutputOver(tag, 0)) tag.failWith(this.#exhaustOutput());
  }

  /**
   * Counts the work of a flow. Flows have a separate allowance, so that the output of finished tags is shown however
   * much later tags spend.
   */
  work(steps: number): void {
    this.#flowSteps += steps;
    this.#clock?.tick(steps);
    this.#page?.work(steps * STRING_WEIGHT);
  }

  /**
   * Makes the work of a conversion to a string count against `page` too, and reports its warnings there. Does nothing
   * on a page's own ledger.
   */
  joinPage(page: Ledger | undefined): void {
    if (!this.#clock && page && !page.isClosed) this.#page = page;
  }

  /** Whether flows have spent their allowance of steps, and so may start no more work. */
  get isOverworked(): boolean {
    return this.#flowSteps > this.limits.pageSteps * this.limitMultiplier || this.#page?.isOverworked === true;
  }

  /**
   * Throws if a callback may not run. A follow-up, which is a callback created by an earlier one, may use the reserve.
   */
  admitCallback(tag: Account, isFollowUp: boolean): void {
    const { pageSteps } = this.limits;
    if (this.#flowSteps > pageSteps * this.limitMultiplier + (isFollowUp ? RESERVE_STEPS : 0)) {
      this.#flowExhaustion ??= new Exhaustion(`takes the page past limits.pageSteps (${pageSteps})`);
      throw this.#flowExhaustion;
    }
    if (this.#isOutputOver(tag, isFollowUp ? RESERVE_BYTES : 0)) throw this.#exhaustOutput();
  }

  /**
   * Counts the output of a callback. Its side effects have already happened, so only output that exceeds the whole
   * limit by itself is refused.
   */
  deliverCallback(size: number, tag: Account, isFollowUp: boolean): void {
    this.#output += size;
    const allowed = this.limits.pageOutputBytes * limitMultiplierAt(tag.node.at) + (isFollowUp ? RESERVE_BYTES : 0);
    if (size > allowed) throw this.#exhaustOutput();
  }

  /** Whether input should pause. While `isWaitingForPatches` is true, all held output counts as backlog. */
  isBacklogged(isWaitingForPatches: boolean): boolean {
    return (isWaitingForPatches ? this.held : this.backlog) > BACKLOG_BYTES;
  }

  /**
   * Whether `size` bytes may wait for a later part of the page: behind a subscription or the head, or for the end of
   * the body.
   */
  mayHold(size: number): boolean {
    return size <= this.limits.subscribeBytes;
  }

  /** Like `mayHold`, but reports a warning when it returns false. */
  mayKeepSubscribed(size: number): boolean {
    if (this.mayHold(size)) return true;
    this.#warn('stopped waiting, since more output than limits.subscribeBytes followed it. Raise that limit.');
    return false;
  }

  /** Counts published content, and returns whether it may be kept. */
  publish(size: number): boolean {
    const wasKept = this.mayHold(this.#published);
    this.#published += size;
    if (this.mayHold(this.#published)) return true;
    if (wasKept) this.#warn('misses content published past limits.subscribeBytes. Raise it.');
    return false;
  }

  /** Whether a subscription may still show published content. */
  mayCopy(): boolean {
    if (this.#isCopyingOver()) return false;
    if (!this.isOverworked) return true;
    this.#refuseCopies(
      'takes too much work, so it and later ones show their fallback. Look for some that relay each other, or raise limits.pageSteps.',
    );
    return false;
  }

  /** Counts the content that a subscription shows. */
  copy(size: number): void {
    this.#copied += size;
    if (!this.#isCopyingOver()) return;
    this.#refuseCopies('has copied too much content, so later ones show their fallback. Raise limits.subscribeBytes.');
  }

  #warn(problem: string): void {
    (this.#page ?? this).#listener?.report({
      code: 'limit',
      severity: 'warning',
      tag: 'subscribe',
      message: `A subscription ${problem}`,
    });
  }

  #isCopyingOver(): boolean {
    return this.#copied > this.limits.subscribeBytes * MAX_COPIES;
  }

  #refuseCopies(message: string): void {
    const owner = this.#page ?? this;
    if (!owner.#hasRefusedCopy) this.#warn(message);
    owner.#hasRefusedCopy = true;
  }

  #isOutputOver(tag: Account, reserve: number): boolean {
    return this.#output > this.limits.pageOutputBytes * limitMultiplierAt(tag.node.at) + reserve;
  }

  #exhaustOutput(): Exhaustion {
    this.exhaustion ??= new Exhaustion(`takes the page past limits.pageOutputBytes (${this.limits.pageOutputBytes})`);
    return this.exhaustion;
  }
}

function limitMultiplierAt(offset: number): number {
  return 1 + Math.floor(offset / MIB);
}
