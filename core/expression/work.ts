import { Markup } from '../markup/markup.js';
import type { Environment } from './environment.js';

/** Long work that stops now and then, and yields the steps that it has taken since. */
export type Work<Result> = Generator<number, Result>;

/** Does it at once if there is time, and otherwise gives a promise. */
export function perform<Result>(env: Environment, work: Work<Result>): Result | Promise<Result> {
  for (let next = work.next(); ; next = work.next()) {
    if (next.done) return next.value;
    env.document.spend(next.value, env);
    if (env.document.mustPause) return env.document.pause(env, () => perform(env, work));
  }
}

/** Handling so many characters costs about as much as a slot or a row. */
const CHARACTERS_PER_STEP = 32;

export function stepsFor(length: number): number {
  return Math.floor(length / CHARACTERS_PER_STEP);
}

/** About how many characters a value holds. */
export function lengthOf(value: unknown): number {
  if (typeof value === 'string') return value.length;
  if (value instanceof Markup) return value.size;
  const count = Array.isArray(value) ? value.length : value instanceof Map || value instanceof Set ? value.size : 0;
  return count * CHARACTERS_PER_STEP;
}
