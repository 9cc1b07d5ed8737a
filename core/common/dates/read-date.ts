import { dayOf } from './day.js';
import { foldText } from './months.js';
import { isAmbiguous, offsetOf } from './zones.js';

const MAX_LENGTH = 200;
const TIME = /(?<![\d+-])(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m(?:\b|(?=z|gmt|ut))\.?)?/;
/** Korean, Chinese and Japanese write AM or PM before the time. */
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
  /** Some of the text was ignored, or the date is ambiguous. Feeds accept such a date, and filters reject it. */
  readonly isGuess: boolean;
}

/**
 * Parses a date as people and feeds write it. `Date.parse` is unsuitable: it finds a date in "Episode 1", guesses the
 * order in 04/03/2024, and reads a time without a zone in the server's zone.
 */
export function readDate(written: string): ReadDate | undefined {
  if (written.length > MAX_LENGTH) return undefined;
  const text = foldText(written)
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
  // The Unix `date` format puts the year after the time.
  const found = dayOf(before.replace(BEFORE_TIME, '')) ?? dayOf(`${before} ${after.replace(/[+-]\d\d:?\d\d/, '')}`);
  const sinceMidnight = time ? timeOfDay(time, before) : 0;
  if (!found || sinceMidnight === undefined) return undefined;
  const midnight = new Date(0);
  midnight.setUTCFullYear(found.year, found.month - 1, found.day);
  // `Date` rolls an impossible day, such as February 30, over into the next month.
  if (midnight.getUTCMonth() !== found.month - 1 || midnight.getUTCDate() !== found.day) return undefined;
  const local = midnight.getTime() + sinceMidnight;
  const offset = offsetOf(after, local);
  const zone = after.replace(COMMENT, '');
  return {
    date: new Date(local - (offset ?? 0) * 60_000),
    hasTime: time !== null,
    hasZone: offset !== undefined,
    isGuess: found.isGuess || (zone !== '' && (offset === undefined || !ONLY_ZONE.test(zone) || isAmbiguous(zone))),
  };
}

/** Returns the milliseconds since midnight, or undefined if the time is out of range. */
function timeOfDay(
  [, hour, minute, second = '0', fraction = '', halfAfter]: string[],
  before: string,
): number | undefined {
  const halfBefore = HALF_BEFORE.exec(before.normalize());
  const half = halfAfter ?? (halfBefore && (halfBefore[1] ? 'p' : 'a'));
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  // ISO 8601 writes the end of a day as 24:00.
  const isHour = Number(hour) < 24 || (Number(hour) === 24 && Number(minute) === 0 && Number(second) === 0);
  if (!isHour || Number(minute) > 59 || Number(second) > 60) return undefined;
  return ((hours * 60 + Number(minute)) * 60 + Number(second)) * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3));
}
