/** A timer accepts at most this many milliseconds. */
export const MAX_DELAY = 2 ** 31 - 1;

/** Returns `value` if it is a number in the range, and otherwise throws an error about the option `name`. */
export function inRange(name: string, value: number, min: number, max = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  const range = max >= Number.MAX_SAFE_INTEGER ? `${min} or more` : `from ${min} to ${max}`;
  throw new TypeError(`${name} must be a number, ${range}, not ${typeof value === 'string' ? `"${value}"` : value}.`);
}
