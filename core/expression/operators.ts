import { isAbsent } from './lookup.js';

/** Returns whether a value is a date, even one from another realm such as an edge sandbox. */
export function isDate(value: unknown): value is Date {
  return typeof value === 'object' && Object.prototype.toString.call(value) === '[object Date]';
}

function comparable(value: unknown): unknown {
  if (isAbsent(value)) return null;
  return isDate(value) ? value.getTime() : typeof value === 'bigint' ? Number(value) : value;
}

/**
 * Returns a number below, at or above zero, or NaN if the values have no order. Attributes are text, so "5" counts as 5
 * when it is compared with a number.
 */
function order(left: unknown, right: unknown): number {
  const a = comparable(left);
  const b = comparable(right);
  if (a === b) return 0;
  if (typeof a === 'string' && typeof b === 'string') return a < b ? -1 : 1;
  const asNumber = (value: unknown) =>
    typeof value === 'number' ? value : typeof value === 'string' && value.trim() ? Number(value) : Number.NaN;
  return asNumber(a) - asNumber(b);
}

/** The comparison operators of expressions, by symbol. */
export const COMPARISONS = new Map<string, (left: unknown, right: unknown) => boolean>([
  ['==', (a, b) => order(a, b) === 0],
  ['===', (a, b) => order(a, b) === 0],
  ['!=', (a, b) => order(a, b) !== 0],
  ['!==', (a, b) => order(a, b) !== 0],
  ['<', (a, b) => order(a, b) < 0],
  ['>', (a, b) => order(a, b) > 0],
  ['<=', (a, b) => !isAbsent(a) && order(a, b) <= 0],
  ['>=', (a, b) => !isAbsent(a) && order(a, b) >= 0],
]);
