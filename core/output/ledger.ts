import { type Limits, MIB } from '../limits.js';
import { Failure, type Listener } from '../source/diagnostics.js';
import type { PageClock, Timed } from '../time/page-clock.js';

/** Input waits while more output than this waits for calls. */
const BACKLOG_BYTES = MIB;
/** Subscriptions may show so many times `limits.subscribeBytes` between them. */
const MAX_COPIES = 8;
/** How far past its limits a page may go to finish what it has begun, such as the list of the notes that it has marked. */
const RESERVE_STEPS = 5_000_000;
const RESERVE_BYTES = 64 * MIB;

/** The work of making a string can't pause, so it counts so many times for its page. */
const STRING_WEIGHT = 16;

/** A top-level tag, as the ledger sees it. */
export interface Account extends Timed {
  readonly node: { readonly at: number };
  failWith(failure: Failure): never;
}

/** A failure of the whole page's budget. Many tags fail with it, and only the first reports it. */
export class Exhaustion extends Failure {
  isReported = false;

  constructor(what: string) {
    super('limit', `${what}, so it and the tags after it fail. Make the page lighter, or raise that limit.`);
  }
}

/** Counts all that one page holds and does, against its limits. Each further MiB of the page allows as much work again. */
export class Ledger {
  readonly limits: Limits;
  /** Is set once the calls have spent their budget. */
  exhaustion: Exhaustion | undefined;
  /** The size of all output that has not left. */
  held = 0;
  /** The share of `held` that waits for a call, and not for more of the page. */
  backlog = 0;
  /** The offset of the last top-level tag that has started. */
  reached = 0;
  /** The page is finished, and counts nothing more. */
  isClosed = false;
  readonly #clock: PageClock | undefined;
  readonly #listener: Listener | undefined;
  /** For the ledger of a string: that of the page whose output the string is made of. */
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

  /** How many times each of the page's limits it may use by now. */
  get shares(): number {
    return sharesAt(this.reached);
  }

  /** Counts the work of a call, and throws past a limit. Outside every tag, as in a template's own text, it only paces. */
  spend(steps: number, tag: Account | undefined): void {
    this.#clock?.tick(steps, tag);
    if (!tag) return;
    this.#callSteps += steps;
    const { pageSteps } = this.limits;
    if (this.#callSteps > pageSteps && this.#callSteps > pageSteps * sharesAt(tag.node.at)) {
      this.exhaustion ??= new Exhaustion(`takes the page past limits.pageSteps (${pageSteps})`);
    }
    if (this.exhaustion) tag.failWith(this.exhaustion);
  }

  /** Counts the work of a call without throwing, which the next `spend` will. */
  owe(steps: number): void {
    this.#clock?.tick(steps);
    this.#callSteps += steps;
  }

  /** Counts the output of a top-level call. */
  deliver(size: number, tag: Account): void {
    this.#output += size;
    if (this.#output > this.limits.pageOutputBytes && this.#isOutputOver(tag, 0)) tag.failWith(this.#exhaustOutput());
  }

  /** Counts the work of a flow. That has an allowance of its own, so tags that have run are shown whatever later ones spend. */
  work(steps: number): void {
    this.#flowSteps += steps;
    this.#clock?.tick(steps);
    this.#page?.work(steps * STRING_WEIGHT);
  }

  /** Makes a string's work count for its page too, and its warnings go there. A page's own ledger joins no other. */
  joinPage(page: Ledger | undefined): void {
    if (!this.#clock && page && !page.isClosed) this.#page = page;
  }

  /** Whether a flow may begin no more work. */
  get isOverworked(): boolean {
    return this.#flowSteps > this.limits.pageSteps * this.shares || this.#page?.isOverworked === true;
  }

  /** Throws if a callback may not run. A follow-up, which an earlier callback has made, may draw on the reserve. */
  admitCallback(tag: Account, isFollowUp: boolean): void {
    const { pageSteps } = this.limits;
    if (this.#flowSteps > pageSteps * this.shares + (isFollowUp ? RESERVE_STEPS : 0)) {
      this.#flowExhaustion ??= new Exhaustion(`takes the page past limits.pageSteps (${pageSteps})`);
      throw this.#flowExhaustion;
    }
    if (this.#isOutputOver(tag, isFollowUp ? RESERVE_BYTES : 0)) throw this.#exhaustOutput();
  }

  /** Counts the output of a callback. The callback has had its effects by now, so only output that could never fit is refused. */
  deliverCallback(size: number, tag: Account, isFollowUp: boolean): void {
    this.#output += size;
    const allowed = this.limits.pageOutputBytes * sharesAt(tag.node.at) + (isFollowUp ? RESERVE_BYTES : 0);
    if (size > allowed) throw this.#exhaustOutput();
  }

  /** Whether input should wait. While `isWaitingForPatches`, all that is held waits for calls. */
  isBacklogged(isWaitingForPatches: boolean): boolean {
    return (isWaitingForPatches ? this.held : this.backlog) > BACKLOG_BYTES;
  }

  /** Whether so much may wait for a later part of the page: behind a subscription or the head, or for the end of the body. */
  mayHold(size: number): boolean {
    return size <= this.limits.subscribeBytes;
  }

  /** As `mayHold`, with a warning. */
  mayKeepSubscribed(size: number): boolean {
    if (this.mayHold(size)) return true;
    this.#warn('stopped waiting, since more output than limits.subscribeBytes followed it. Raise that limit.');
    return false;
  }

  /** Counts published content, and says whether it may be kept. */
  publish(size: number): boolean {
    const wasKept = this.mayHold(this.#published);
    this.#published += size;
    if (this.mayHold(this.#published)) return true;
    if (wasKept) this.#warn('misses content published past limits.subscribeBytes. Raise it.');
    return false;
  }

  /** Whether a subscription may still show what is published. */
  mayCopy(): boolean {
    if (this.#isCopyingOver()) return false;
    if (!this.isOverworked) return true;
    this.#refuseCopies(
      'takes too much work, so it and later ones show their fallback. Look for some that relay each other, or raise limits.pageSteps.',
    );
    return false;
  }

  /** Counts what a subscription shows. */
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
    return this.#output > this.limits.pageOutputBytes * sharesAt(tag.node.at) + reserve;
  }

  #exhaustOutput(): Exhaustion {
    this.exhaustion ??= new Exhaustion(`takes the page past limits.pageOutputBytes (${this.limits.pageOutputBytes})`);
    return this.exhaustion;
  }
}

function sharesAt(offset: number): number {
  return 1 + Math.floor(offset / MIB);
}
