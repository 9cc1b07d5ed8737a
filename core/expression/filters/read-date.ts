import { plainText } from '../../markup/plain-text.js';
import { quoted } from '../../source/suggest.js';
import { isDate } from '../operators.js';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');
/** The hours east of Greenwich, for the names that RFC 2822 knows. */
const ZONES: Record<string, number> = {
  z: 0,
  ut: 0,
  utc: 0,
  gmt: 0,
  est: -5,
  edt: -4,
  cst: -6,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
};

const WEEKDAY = String.raw`(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th)?`;
const LATE_DAY = String.raw`(?<day>1[3-9]|[23]\d)`;
const MONTH = String.raw`(?<month>[a-z]{3,9})\.?`;
const YEAR = String.raw`(?<year>\d{4})`;
const TIME = String.raw`(?:(?:t|,? (?:at )?)(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d(?:\.\d+)?))?(?: ?(?<half>[ap])m)?`;
const ZONE = String.raw` ?(?<zone>[a-z]{1,3})?(?:(?<sign>[+-])(?<east>\d\d):?(?<eastMinutes>\d\d)?)?(?: \([^()]*\))?)?`;

/** Only forms in which the day can't be taken for the month. */
const FORMS = [
  String.raw`${YEAR}(?:[-/.](?<month>\d\d?)(?:[-/.]${DAY})?)?`,
  `${WEEKDAY}(?:${DAY}[ -])?${MONTH},?[ -]${YEAR}`,
  `${WEEKDAY}${MONTH} ${DAY},? ${YEAR}`,
  String.raw`(?<month>\d\d?)[-/.]${LATE_DAY}[-/.]${YEAR}`,
  String.raw`${LATE_DAY}[-/.](?<month>\d\d?)[-/.]${YEAR}`,
].map((form) => new RegExp(`^${form}${TIME}${ZONE}$`));

export interface ReadDate {
  readonly date: Date;
  /** It was written without a zone, and is held as UTC so that it shows as written. */
  readonly isFloating: boolean;
}

/** Not by `Date.parse`, which guesses at 04/03/2024 and "Room 2024", and uses the server's zone. */
export function readDate(value: unknown): ReadDate {
  const isMoment = typeof value === 'number' || isDate(value);
  const read = isMoment ? { date: new Date(value), isFloating: false } : typeof value === 'string' && readText(value);
  if (read && !Number.isNaN(read.date.getTime())) return read;
  throw new TypeError(`${quoted(plainText(value))} is not a date. Write it as 2030-12-31.`);
}

function readText(text: string): ReadDate | undefined {
  const plain = text.length > 200 ? '' : text.trim().toLowerCase().replace(/\s+/g, ' ');
  const parts = FORMS.map((form) => form.exec(plain)).find(Boolean)?.groups;
  if (!parts) return undefined;
  const {
    year,
    month = '1',
    day = '1',
    hour = '0',
    minute = '0',
    second = '0',
    half,
    zone,
    sign,
    east = '0',
    eastMinutes = '0',
  } = parts;
  const monthIndex = /\d/.test(month) ? Number(month) - 1 : MONTHS.findIndex((name) => name.startsWith(month));
  const date = new Date(0);
  date.setUTCFullYear(Number(year), monthIndex, Number(day));
  // JavaScript takes February 30 for March 1.
  if (
    date.getUTCMonth() !== monthIndex ||
    Number(hour) > (half ? 12 : 24) ||
    Number(minute) > 59 ||
    Number(second) >= 60
  )
    return undefined;
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  const offset = (zone ? ZONES[zone] * 60 : 0) + (sign === '-' ? -1 : 1) * (Number(east) * 60 + Number(eastMinutes));
  const time = Math.floor((hours * 60 + Number(minute) - offset) * 60_000 + Number(second) * 1000 + 1e-6);
  return { date: new Date(date.getTime() + time), isFloating: !zone && !sign };
}
