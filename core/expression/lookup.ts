import { Markup } from '../markup/markup.js';
import { isPlaceable } from '../markup/values.js';
import { Failure } from '../source/diagnostics.js';
import type { Environment } from './environment.js';
import type { Names, RowNames } from './names.js';

/** Stands for a value that isn't there. It causes an error only when something needs the value. */
export class Missing {
  readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  fail(hint: string): never {
    throw new Failure('missing-value', `"${this.path}" has no value. ${hint}`);
  }
}

/** Returns the value of a name from the innermost scope that has it, or undefined. */
export function lookUp(name: string, env: Environment, seesPageData: boolean): unknown {
  for (let names: Names | undefined = env.names; names; names = names.outer) {
    if (names.kind === 'row') {
      const row = names as RowNames;
      if (name === row.name) return typeof row.item === 'function' ? called(row.item, row.holder, env) : row.item;
      if (name === 'loop') return row.loop;
      continue;
    }
    if (names.kind === 'page' && !seesPageData) continue;
    const key = names.kind === 'attributes' ? name.toLowerCase() : name;
    if (Object.hasOwn(names.values, key)) return property(names.values, key, env);
  }
  return undefined;
}

/** Returns an own property or a map's entry. It never exposes the internals of markup, a body or a template. */
export function member(holder: unknown, key: unknown, env: Environment): unknown {
  if (isPlain(holder) && typeof key === 'string')
    return Object.hasOwn(holder, key) ? property(holder, key, env) : undefined;
  if (holder instanceof Map) return holder.has(key) ? called(holder.get(key), holder, env) : undefined;
  if (typeof key !== 'string' && typeof key !== 'number') return undefined;
  if (typeof holder === 'string') return key === 'length' ? holder.length : undefined;
  if (typeof holder !== 'object' || holder === null || !Object.hasOwn(holder, key)) return undefined;
  return holder instanceof Markup || holder instanceof Missing || isPlaceable(holder)
    ? undefined
    : property(holder, key, env);
}

/** Returns whether a value is a plain object, as most data is. This is quicker than ruling out every other type. */
export function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && value.constructor === Object;
}

function property(holder: object, key: string | number, env: Environment): unknown {
  return called((holder as Record<string, unknown>)[key], holder, env);
}

const RESULTS = {};

/** Resolves a function in the data to its result. It is called once per document, however often it is used. */
export function called(value: unknown, holder: object, env: Environment): unknown {
  if (typeof value !== 'function') return value;
  const byHolder = env.document.keep(RESULTS, () => new WeakMap<object, Map<unknown, unknown>>());
  const results = byHolder.get(holder) ?? new Map<unknown, unknown>();
  byHolder.set(holder, results);
  if (!results.has(value)) results.set(value, value.call(holder));
  return results.get(value);
}

export function isAbsent(value: unknown): value is Missing | null | undefined {
  return value === null || value === undefined || value instanceof Missing;
}

export function isTrue(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return Boolean(value);
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof Markup) return value.pending || value.size > 0;
  return value instanceof Map || value instanceof Set ? value.size > 0 : !(value instanceof Missing);
}
