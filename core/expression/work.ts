import { Markup } from '../markup/markup.js';
import type { Environment } from './environment.js';

/** A long computation that can be paused. Each `yield` reports the steps spent since the last. */
export type Work<Result> = Generator<number, Result>;

/** Runs work synchronously while there is time. If the event loop needs a turn, it returns a promise. */
export function runWork<Result>(env: Environment, work: Work<Result>): Result | Promise<Result> {
  for (let next = work.next(); ; next = work.next()) {
    if (next.done) return next.value;
    env.document.spend(next.value, env);
    if (env.document.mustPause) return env.document.pause(env, () => runWork(env, work));
  }
}

/** Handling this many characters costs about as much as a slot or a row. */
const CHARACTERS_PER_STEP = 32;

export function stepsFor(length: number): number {
  return Math.floor(length / CHARACTERS_PER_STEP);
}

/** Returns roughly how many characters a value holds. */
export function lengthOf(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (value instanceof Markup) return value.size;
  const count = Array.isArray(value) ? value.length : value instanceof Map || value instanceof Set ? value.size : 0;
  return count * CHARACTERS_PER_STEP;
}
