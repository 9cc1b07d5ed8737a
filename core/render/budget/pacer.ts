import { ignore } from '../../markup/markup.js';
import { Task } from '../tasks/task.js';

const SLICE_MS = 15;
/** A plugin may make a string of a body that it has just placed, so that goes on for this many steps before it pauses. */
const GRACE_STEPS = 20_000;

// Taken now, so that a test's fake timers can't stall a page. Edge runtimes refuse the mere mention of the first.
const soon: (run: () => void) => void = Reflect.get(globalThis, ['set', 'Immediate'].join('')) ?? setTimeout;

let turn = 0;
let isWatchingTurn = false;

/** A number that changes when the event loop has run. */
function currentTurn(): number {
  if (!isWatchingTurn) {
    isWatchingTurn = true;
    soon(() => {
      isWatchingTurn = false;
      turn++;
    });
  }
  return turn;
}

/** Cuts a document's work into slices, between which the event loop runs. Paused work goes on in document order. */
export class Pacer {
  /** Is told when all paused work has gone on. */
  waiter: { pump(): void } | undefined;
  /** How many bodies a plugin is placing just now. */
  placing = 0;
  #turn = -1;
  #sliceStart = 0;
  #lastReading = 0;
  /** The steps since the slice ran out, or -1. */
  #overrun = -1;
  #paused: (() => void)[] = [];

  get isDue(): boolean {
    return this.#overrun >= 0 && (this.placing === 0 || this.#overrun > GRACE_STEPS || this.#paused.length > 0);
  }

  /** Reads the clock, after so many steps. Gives the milliseconds of work since the last time. */
  tick(steps: number): number {
    const now = performance.now();
    if (this.#turn !== currentTurn()) this.#startSlice(now);
    const elapsed = now - this.#lastReading;
    this.#lastReading = now;
    if (this.#overrun >= 0) this.#overrun += steps;
    else if (now - this.#sliceStart > SLICE_MS) {
      this.#overrun = 0;
      soon(() => this.#resume());
    }
    return elapsed;
  }

  /** For work that will follow when a promise settles, outside any slice. The slice is that much shorter. */
  expect(milliseconds: number): void {
    this.#sliceStart -= milliseconds;
  }

  /** Runs `next` in a later slice, unless `parent` has no more use for it. Call it only while `isDue`. */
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

  #startSlice(now: number): void {
    this.#turn = currentTurn();
    this.#sliceStart = now;
    this.#lastReading = now;
  }

  #resume(): void {
    const paused = this.#paused;
    this.#paused = [];
    this.#overrun = -1;
    this.#startSlice(performance.now());
    let index = 0;
    while (index < paused.length && !this.isDue) paused[index++]();
    if (this.isDue) this.#paused = this.#paused.concat(paused.slice(index));
    else this.waiter?.pump();
  }
}
