import { ignore } from '../common/promises.js';
import { Countdown, MAX_DELAY } from './countdown.js';
import { nextTurn } from './next-turn.js';
import { Task } from './task.js';

const SLICE_MS = 15;
const STEPS_PER_READING = 16;
/**
 * A plugin may convert a body to a string right after placing it, which needs finished output. Such a body therefore
 * runs for this many steps past the end of the slice before it pauses.
 */
const GRACE_STEPS = 20_000;

/** A top-level tag, to which the clock charges work time. */
export interface Timed {
  addWorkTime(milliseconds: number): void;
}

/** Work that can pause. `pump` resumes it, and it then runs as far as it can. */
export interface Waiter {
  pump(): void;
}

/**
 * Manages one page's time. It creates the page's timers, divides its work into slices between which the event loop
 * runs, and charges the time of loops, slots and filters to the tag that used it.
 */
export class PageClock {
  /** The number of bodies that plugins are currently placing in their output. */
  placing = 0;
  #slice = { isOver: true };
  #sliceStart = 0;
  /** The steps counted since the slice ran out, or -1 if it has not run out. */
  #overrun = -1;
  #paused: (() => void)[] = [];
  #waiters: Set<Waiter> | undefined;
  #unreadSteps = 0;
  #lastReading = 0;
  /** The engine itself started the running code, so no other code can have run since the clock was last read. */
  #isDriving = false;
  /** The tag that was running when the clock was last read. */
  #chargedTag: Timed | undefined;

  /** Whether work should pause for a turn of the event loop. */
  get isDue(): boolean {
    return this.#overrun >= 0 && (this.placing === 0 || this.#overrun > GRACE_STEPS || this.#paused.length > 0);
  }

  now(): number {
    return performance.now();
  }

  /** Creates a limit on waiting, which starts when its `run` is called. */
  countdown(milliseconds: number, onExpiry: () => void): Countdown {
    return new Countdown(milliseconds, onExpiry);
  }

  /** Calls `run` after a delay, unless the returned function is called first. */
  after(milliseconds: number, run: () => void): () => void {
    const timer = setTimeout(run, Math.min(milliseconds, MAX_DELAY));
    return () => clearTimeout(timer);
  }

  /** Counts steps, and charges their time to `tag` if one is given. Throws if that takes the tag past its timeout. */
  tick(steps: number, tag?: Timed): void {
    this.#unreadSteps += steps;
    if (this.#unreadSteps >= STEPS_PER_READING) this.#read(tag);
  }

  /** Marks the start or the end of a period in which the engine runs without waiting. Only such time is charged. */
  drive(isDriving: boolean): void {
    this.#isDriving = isDriving;
    this.#chargedTag = undefined;
  }

  /**
   * Stops charging while a plugin's own code runs. Pass the result to `resumeCharging`. Only the tags around a nested call
   * have time to charge, which spares a top-level call two readings of the clock.
   */
  suspendCharging(isNested: boolean): Timed | undefined {
    const tag = isNested ? this.#chargedTag : undefined;
    if (tag) this.#read(tag);
    this.#chargedTag = undefined;
    return tag;
  }

  resumeCharging(tag: Timed | undefined): void {
    this.#chargedTag = tag;
    if (tag) this.#lastReading = this.now();
  }

  /** Shortens the current slice, to allow for work that will run outside any slice when a promise settles. */
  reserve(milliseconds: number): void {
    this.#sliceStart -= milliseconds;
  }

  /** Returns `isDue`. If that is true, `waiter` is resumed in a later slice, after all paused work. */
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
    // If another tag was running at the last reading, the elapsed time may belong to that tag.
    const isOwnTime = tag === this.#chargedTag;
    this.#unreadSteps = 0;
    this.#lastReading = now;
    this.#chargedTag = this.#isDriving ? tag : undefined;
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

/** This function is outside the class, so that the pending timer doesn't keep a finished page in memory. */
function sliceUntilNextTurn(): { isOver: boolean } {
  const slice = { isOver: false };
  nextTurn(() => {
    slice.isOver = true;
  });
  return slice;
}
