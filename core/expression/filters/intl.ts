import { readDate } from '../../common/dates/read-date.js';
import { quoted } from '../../common/suggest.js';
import { plainText } from '../../markup/plain-text.js';
import type { Environment } from '../environment.js';
import { isDate } from '../operators.js';
import { count } from './text.js';

const STYLES = ['short', 'medium', 'long', 'full'] as const;
const UNITS: [Intl.RelativeTimeFormatUnit, seconds: number][] = [
  ['year', 31_557_600],
  ['month', 2_629_800],
  ['week', 604_800],
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
  ['second', 1],
];

const FORMAT_STEPS = 8;

const formatters = new Map<string, unknown>();

/** Returns a cached formatter, since creating one costs a hundred times as much as using it. */
function formatter<Formatter, Options>(
  type: new (locale: string, options: Options) => Formatter,
  env: Environment,
  options: Options,
) {
  const { locale } = env.document;
  env.document.spend(FORMAT_STEPS, env);
  const key = `${type.name} ${locale} ${JSON.stringify(options)}`;
  if (formatters.size > 500) formatters.clear();
  if (!formatters.has(key)) formatters.set(key, new type(locale, options));
  return formatters.get(key) as Formatter;
}

function style(value: unknown): (typeof STYLES)[number] | undefined {
  const known = STYLES.find((each) => each === value);
  if (known || value === undefined || value === 'none') return known;
  throw new TypeError(
    `The filter date has no style ${quoted(plainText(value))}. Use ${STYLES.join(', ')}, none or iso.`,
  );
}

/** Converts a value to a date. A date without a zone is taken as UTC, so that it is displayed as it was written. */
function dateOf(value: unknown): { date: Date; hasZone: boolean } {
  const isMoment = typeof value === 'number' || isDate(value);
  if (isMoment && !Number.isNaN(new Date(value).getTime())) return { date: new Date(value), hasZone: true };
  const read = typeof value === 'string' ? readDate(value) : undefined;
  if (read && !read.isGuess) return read;
  throw new TypeError(`${quoted(plainText(value))} is not a date. Write it as 2030-12-31.`);
}

export function date(env: Environment, value: unknown, [dateStyle = 'medium', timeStyle]: unknown[]): string {
  const { date, hasZone } = dateOf(value);
  if (dateStyle === 'iso') return date.toISOString();
  const { timeZone } = env.document;
  const options = { dateStyle: style(dateStyle), timeStyle: style(timeStyle), timeZone: hasZone ? timeZone : 'UTC' };
  return formatter(Intl.DateTimeFormat, env, options).format(date);
}

export function timeago(env: Environment, value: unknown): string {
  const seconds = (dateOf(value).date.getTime() - Date.now()) / 1000;
  const [unit, size] = UNITS.find(([, each]) => Math.abs(seconds) >= each * 0.995) ?? ['second', 1];
  const amount = Math.sign(seconds) * Math.floor(Math.abs(seconds) / size + 0.05);
  return formatter(Intl.RelativeTimeFormat, env, { numeric: 'auto' } as const).format(amount, unit);
}

export function number(env: Environment, value: unknown, [format]: unknown[]): string {
  const amount = typeof value === 'string' && value.trim() ? Number(value) : value;
  if (typeof amount !== 'bigint' && (typeof amount !== 'number' || Number.isNaN(amount))) {
    throw new TypeError(`${quoted(plainText(value))} is not a number.`);
  }
  return formatter(Intl.NumberFormat, env, numberOptions(format)).format(amount);
}

function numberOptions(format: unknown): Intl.NumberFormatOptions {
  if (format === undefined) return {};
  if (format === 'percent') return { style: 'percent' };
  if (format === 'compact') return { notation: 'compact' };
  if (typeof format === 'string' && /^[a-z]{3}$/i.test(format)) return { style: 'currency', currency: format };
  const digits = count(format, 'number');
  return { minimumFractionDigits: digits, maximumFractionDigits: digits };
}
