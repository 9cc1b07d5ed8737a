import { ignore } from '../common/promises.js';
import { Countdown, MAX_DELAY } from './countdown.js';
import { nextTurn } from './next-turn.js';
import { Task } from './task.js';

const SLICE_MS = 15;
const STEPS_PER_READING = 16;
/** A plugin may make a string of a body that it has just placed, so that body goes on for this many steps before it pauses. */
const GRACE_STEPS = 20_000;

/** A top-level tag, as the clock sees it. */
export interface Timed {
  addWorkTime(milliseconds: number): void;
}

/** Something that stops now and then, and does all that it can when it is told to. */
export interface Waiter {
  pump(): void;
}

/**
 * The owner of one page's time. It makes the page's timers, cuts its work into slices between which the event loop
 * runs, and charges the time of loops, slots and filters to the tag that used it.
 */
export class PageClock {
  /** How many bodies a plugin is placing just now. */
  placing = 0;
  #slice = { isOver: true };
  #sliceStart = 0;
  /** The steps since the slice ran out, or -1. */
  #overrun = -1;
  #paused: (() => void)[] = [];
  #waiters: Set<Waiter> | undefined;
  #unreadSteps = 0;
  #lastReading = 0;
  /** The engine itself started the code that runs now, so nothing else can have run since the last reading. */
  #isDriving = false;
  /** The tag that was at work at the last reading. */
  #timed: Timed | undefined;

  /** Whether work should pause for a turn of the event loop. */
  get isDue(): boolean {
    return this.#overrun >= 0 && (this.placing === 0 || this.#overrun > GRACE_STEPS || this.#paused.length > 0);
  }

  now(): number {
    return performance.now();
  }

  /** A limit on waiting, which starts with its `run`. */
  countdown(milliseconds: number, onExpiry: () => void): Countdown {
    return new Countdown(milliseconds, onExpiry);
  }

  /** Calls `run` after a delay, unless the returned function is called first. */
  after(milliseconds: number, run: () => void): () => void {
    const timer = setTimeout(run, Math.min(milliseconds, MAX_DELAY));
    return () => clearTimeout(timer);
  }

  /** Counts work, which is `tag`'s if one is given. Throws if that takes the tag past its timeout. */
  tick(steps: number, tag?: Timed): void {
    this.#unreadSteps += steps;
    if (this.#unreadSteps >= STEPS_PER_READING) this.#read(tag);
  }

  /** Marks the start and the end of a stretch in which the engine runs without waiting. Only such time is charged. */
  drive(isDriving: boolean): void {
    this.#isDriving = isDriving;
    this.#timed = undefined;
  }

  /** Stops charging while a plugin's own code runs. Give the result to `resumeCharging`. */
  suspendCharging(): Timed | undefined {
    const tag = this.#timed;
    if (tag) this.#read(tag);
    this.#timed = undefined;
    return tag;
  }

  resumeCharging(tag: Timed | undefined): void {
    this.#timed = tag;
    if (tag) this.#lastReading = this.now();
  }

  /** Shortens the slice for work that will follow when a promise settles, outside any slice. */
  reserve(milliseconds: number): void {
    this.#sliceStart -= milliseconds;
  }

  /** As `isDue`. If it is, `waiter` is told in a later slice, once all paused work has gone on. */
  mustWait(waiter: Waiter): boolean {
    if (!this.isDue) return false;
    this.#waiters ??= new Set();
    this.#waiters.add(waiter);
    return true;
  }

  /** Runs `next` in a later slice and in document order, unless `parent` is aborted. Call this only while `isDue`. */
  pause<Result>(parent: Task, next: () => Result): Promise<Awaited<Result>> {
    const task = new Task(parent);
    const result = new Promise<Result>((resolve, reject) => {
      this.#paused.push(() => {
        try {
          task.throwIfAborted();
          resolve(next());
        } catch (error) {
          reject(error);
        }
      });
    });
    return task.wait(result.then(ignore)).then(() => result) as Promise<Awaited<Result>>;
  }

  #read(tag: Timed | undefined): void {
    const now = this.now();
    if (this.#slice.isOver) this.#startSlice(now);
    if (this.#overrun >= 0) this.#overrun += this.#unreadSteps;
    else if (now - this.#sliceStart > SLICE_MS) {
      this.#overrun = 0;
      nextTurn(() => this.#resume());
    }
    const elapsed = now - this.#lastReading;
    // If another tag was at work at the last reading, the time since then may be that one's.
    const isOwnTime = tag === this.#timed;
    this.#unreadSteps = 0;
    this.#lastReading = now;
    this.#timed = this.#isDriving ? tag : undefined;
    if (isOwnTime) tag?.addWorkTime(elapsed);
  }

  #startSlice(now: number): void {
    this.#slice = sliceUntilNextTurn();
    this.#sliceStart = now;
  }

  #resume(): void {
    const paused = this.#paused;
    this.#paused = [];
    this.#overrun = -1;
    this.#startSlice(this.now());
    let index = 0;
    while (index < paused.length && !this.isDue) {
      this.drive(true);
      paused[index++]();
    }
    this.drive(false);
    this.#paused = this.#paused.concat(paused.slice(index));
    if (this.isDue) return;
    const waiters = this.#waiters ?? [];
    this.#waiters = undefined;
    for (const waiter of waiters) waiter.pump();
  }
}

/** This is no method, so that the waiting timer doesn't keep a finished page in memory. */
function sliceUntilNextTurn(): { isOver: boolean } {
  const slice = { isOver: false };
  nextTurn(() => {
    slice.isOver = true;
  });
  return slice;
}
