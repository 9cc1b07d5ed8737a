import { ignore, isPromiseLike } from '../common/promises.js';
import { Failure } from '../source/diagnostics.js';
import { escapeText } from './escape.js';
import { Markup, type MarkupLike } from './markup.js';

export const PLACE = Symbol('place');

/**
 * A body or a template, which renders when it is placed in output. `scope` is the renderer's scope, if there is one.
 */
export interface Placeable {
  /** `asValue` is true if the result will be converted to a string, as for a filter or an attribute. */
  [PLACE](scope: unknown, asValue?: boolean): MarkupLike;
}

export function isPlaceable(value: unknown): value is Placeable {
  return typeof value === 'object' && value !== null && PLACE in value;
}

/** Reading a body's `then` starts its tags, so a body is ruled out first. */
export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return !isPlaceable(value) && isPromiseLike(value);
}

export function isNothing(value: unknown): value is null | undefined | false {
  return value === null || value === undefined || value === false;
}

/** Calls `next` synchronously for a plain value, so that synchronous work creates no promise. */
export function whenReady<Result>(
  value: unknown,
  next: (value: unknown) => Result,
): Result | PromiseLike<Awaited<Result>> {
  return isThenable(value) ? (value.then(next) as PromiseLike<Awaited<Result>>) : next(value);
}

export function whenAllReady<Result>(
  values: unknown[],
  next: (values: unknown[]) => Result,
): Result | PromiseLike<Awaited<Result>> {
  return values.some(isThenable) ? (Promise.all(values).then(next) as PromiseLike<Awaited<Result>>) : next(values);
}

/** Like `map`, but if `make` throws, the promises created so far can't become unhandled rejections. */
export function mapValues<Item>(items: readonly Item[], make: (item: Item) => unknown): unknown[] {
  const values: unknown[] = [];
  try {
    for (const item of items) values.push(make(item));
    return values;
  } catch (error) {
    abandon(values);
    throw error;
  }
}

/** Suppresses unhandled rejections of values that nothing will await, because another value has failed. */
export function abandon(values: readonly unknown[]): void {
  for (const value of values) {
    if (value instanceof Promise) value.catch(ignore);
    else if (Array.isArray(value)) abandon(value);
  }
}

/** Converts a value to output for a position between tags. */
export function toMarkupLike(value: unknown, scope?: unknown): MarkupLike {
  if (typeof value === 'string') return escapeText(value);
  if (typeof value === 'number') return String(value);
  if (value instanceof Markup) return value.simplified;
  if (isNothing(value)) return '';
  if (isPlaceable(value)) return value[PLACE](scope);
  if (isThenable(value)) return Markup.later(value.then((ready) => toMarkupLike(ready, scope)));
  if (!Array.isArray(value)) return escapeText(printable(value));
  const list = new Markup();
  try {
    for (const item of value) list.add(toMarkupLike(item, scope));
  } catch (error) {
    abandon(value);
    throw error;
  }
  return list.simplified;
}

/** Returns the value with its promises resolved and its bodies rendered, or a promise of that if it has to wait. */
export function settle(value: unknown, scope?: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (isPlaceable(value)) return settle(Markup.of(value[PLACE](scope, true)));
  if (value instanceof Markup) return value.pending ? value.settled().then(() => value) : value;
  if (isThenable(value)) return value.then((ready) => settle(ready, scope));
  if (!Array.isArray(value)) return value;
  return whenAllReady(
    mapValues(value, (item) => settle(item, scope)),
    (items) => items,
  );
}

export function printable(value: unknown): string {
  const isObject = typeof value === 'object' && value !== null;
  const hasNoText = isObject && (typeof value.toString !== 'function' || value.toString === Object.prototype.toString);
  if (hasNoText || typeof value === 'function') {
    throw new TypeError(`${hasNoText ? 'An object' : 'A function'} can't be shown. Give text, a number or Html.`);
  }
  return String(value);
}

/** Throws if a value that is about to be built would be longer than `valueBytes`. */
export function checkLength(length: number, valueBytes: number): void {
  if (length > valueBytes)
    throw new Failure('limit', `would make a value longer than limits.valueBytes (${valueBytes}).`);
}
