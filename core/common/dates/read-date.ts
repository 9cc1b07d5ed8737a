import { dayOf } from './day.js';
import { folded } from './months.js';
import { offsetOf } from './zones.js';

const MAX_LENGTH = 200;
const TIME = /(?<![\d+-])(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m(?:\b|(?=z|gmt|ut))\.?)?/;
/** Korean, Chinese and Japanese name the half of the day before the time. */
const HALF_BEFORE = /(?:(오후|下午|午後)|오전|上午|午前) ?$/;
const BEFORE_TIME = /(?:(?<=\d)t|,? (?:at )?)$/;
const COMMENT = / \([^()]*\)$/;
/** A zone is a name, an offset or both. */
const ONLY_ZONE = /^ ?(?:[a-z]+(?:\/[a-z_-]+)*)? ?(?:[+-]\d\d:?(?:\d\d)?)?$/;

export interface ReadDate {
  /** A date without a zone is taken as UTC. */
  readonly date: Date;
  readonly hasTime: boolean;
  readonly hasZone: boolean;
  /** Some of the text was passed over, or it could mean another date. A feed takes such a date, and a filter refuses it. */
  readonly isGuess: boolean;
}

/**
 * Reads a date as people and feeds write it. `Date.parse` won't do: it finds a date in "Episode 1", guesses at 04/03/2024,
 * and takes a time without a zone as the server's own.
 */
export function readDate(written: string): ReadDate | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const text = folded(written)
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/(?<=\dt)(\d\d)(\d\d)(\d\d)?/, (_, h, m, s = '00') => `${h}:${m}:${s}`)
    .replace(/(?<=^\D*\d\d? \p{L}+ \d+ )(\d\d)(\d\d)(?= )/u, '$1:$2');
  // A Unix time has ten digits in seconds, and thirteen in milliseconds.
  if (/^\d{10}(?:\d{3})?$/.test(text))
    return { date: new Date(Number(text.padEnd(13, '0'))), hasTime: true, hasZone: true, isGuess: true };

  const time = TIME.exec(text);
  const before = text.slice(0, time?.index);
  const after = text.slice(before.length + (time?.[0].length ?? 0));
  // Unix writes the year after the time.
  const found = dayOf(before.replace(BEFORE_TIME, '')) ?? dayOf(`${before} ${after.replace(/[+-]\d\d:?\d\d/, '')}`);
  const clock = time ? clockOf(time, before) : 0;
  if (!found || clock === undefined) return undefined;
  const midnight = new Date(0);
  midnight.setUTCFullYear(found.year, found.month - 1, found.day);
  // JavaScript takes February 30 for March 1.
  if (midnight.getUTCMonth() !== found.month - 1 || midnight.getUTCDate() !== found.day) return undefined;
  const local = midnight.getTime() + clock;
  const offset = offsetOf(after, local);
  const zone = after.replace(COMMENT, '');
  return {
    date: new Date(local - (offset ?? 0) * 60_000),
    hasTime: time !== null,
    hasZone: offset !== undefined,
    isGuess: found.isGuess || (zone !== '' && (offset === undefined || !ONLY_ZONE.test(zone))),
  };
}

/** Returns the milliseconds since midnight, or undefined if no clock shows that time. */
function clockOf(
  [, hour, minute, second = '0', fraction = '', halfAfter]: string[],
  before: string,
): number | undefined {
  const halfBefore = HALF_BEFORE.exec(before.normalize());
  const half = halfAfter ?? (halfBefore && (halfBefore[1] ? 'p' : 'a'));
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  if (hours > 24 || Number(minute) > 59 || Number(second) > 60) return undefined;
  return ((hours * 60 + Number(minute)) * 60 + Number(second)) * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3));
}
