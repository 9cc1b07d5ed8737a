import { indentedJson } from '../../markup/html.js';
import { Markup } from '../../markup/markup.js';
import { plainText } from '../../markup/plain-text.js';
import { settle, whenReady } from '../../markup/values.js';
import type { Environment } from '../environment.js';
import { isAbsent, isTrue, Missing } from '../lookup.js';
import { date, number, timeago } from './intl.js';
import { count, graphemes, nl2br, truncate, urlencode, words } from './text.js';

/** Gets a slot's value, then the arguments written after the colon. Written as a method, so any parameter type fits. */
export type Filter = { filter(value: unknown, ...args: unknown[]): unknown }['filter'];

/** A filter as the parser calls it. */
export type InnerFilter = (env: Environment, value: unknown, args: unknown[]) => unknown;

const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' && Symbol.iterator in Object(value);
const itemsOf = (value: Iterable<unknown>) => [...(value instanceof Map ? value.values() : value)];

const BUILT_IN: Record<string, InnerFilter> = {
  upper: (_, value) => plainText(value).toUpperCase(),
  lower: (_, value) => plainText(value).toLowerCase(),
  trim: (_, value) => (value instanceof Markup ? new Markup().add(value.toString().trim()) : plainText(value).trim()),
  reverse: (_, value) =>
    isIterable(value) ? itemsOf(value).reverse() : graphemes(plainText(value)).reverse().join(''),
  truncate: (_, value, [length, ending = '…']) =>
    truncate(plainText(value), count(length, 'truncate'), plainText(ending)),
  words: (_, value, [length, ending = '…']) => words(plainText(value), count(length, 'words'), plainText(ending)),
  join(_, value, [separator = ', ']) {
    if (!isIterable(value)) return value;
    const items = itemsOf(value);
    if (![separator, ...items].some((item) => item instanceof Markup))
      return items.map(plainText).join(plainText(separator));
    return items.flatMap((item, index) => (index ? [separator, item] : [item]));
  },
  length(_, value) {
    if (isIterable(value)) return itemsOf(value).length;
    const isRecord = typeof value === 'object' && !(value instanceof Markup);
    return isRecord ? Object.keys(value as object).length : graphemes(plainText(value)).length;
  },
  nl2br: (_, value) => nl2br(value),
  urlencode: (_, value) => urlencode(plainText(value)),
  date,
  number,
  timeago,
};

/** A filter gets settled values. One that is missing passes by, so that `default` or `{{?` can still catch it. */
function strict(filter: InnerFilter, takesNull: boolean): InnerFilter {
  return (env, value, args) => {
    if (value instanceof Missing || (value === null && !takesNull)) return value;
    const missing = args.find((arg) => arg instanceof Missing);
    return missing ?? whenReady(settle(value, env), (ready) => filter(env, ready, args));
  };
}

export function filtersWith(own: Readonly<Record<string, Filter>>): Map<string, InnerFilter> {
  const filters = new Map(Object.entries(BUILT_IN).map(([name, filter]) => [name, strict(filter, false)]));
  filters.set(
    'json',
    strict((_, value, [indent]) => indentedJson(value, indent === undefined ? 0 : count(indent, 'json')), true),
  );
  // Zero is a value that a reader wants to see.
  filters.set('default', (_, value, [fallback = '']) =>
    isAbsent(value) || (value !== 0 && !isTrue(value)) ? fallback : value,
  );
  for (const [name, filter] of Object.entries(own)) {
    if (typeof filter !== 'function' || !/^[a-z_][\w-]*$/i.test(name)) {
      throw new TypeError(`filters.${name} must be a function, under a name of letters, digits, _ and -.`);
    }
    filters.set(
      name,
      strict((_, value, args) => whenReady(filter(value, ...args), (result) => result ?? null), true),
    );
  }
  return filters;
}
