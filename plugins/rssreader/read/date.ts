import type { Entry } from './item.js';
import { offsetOf } from './zones.js';

const LANGUAGES = 'en de de-AT fr es it pt nl sv da nb fi pl cs ro tr id ru uk el hu'.split(' ');

const TIME = /(?<![\d+-])(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?: ?([ap])\.?m\b\.?)?/;
/** Korean, Chinese and Japanese name the half of the day before the time. */
const HALF_BEFORE = /(?:(오후|下午|午後)|오전|上午|午前) ?$/;

const folded = (text: string) => text.toLowerCase().normalize('NFD').replace(/\p{M}/gu, '');

let monthsByName: Map<string, number> | undefined;

// Servers write dates in their own locale. Where languages disagree on a name, the earlier one wins.
function monthNames(): Map<string, number> {
  const names = new Map<string, number>();
  for (const language of LANGUAGES) {
    const format = new Intl.DateTimeFormat(language, { day: 'numeric', month: 'long', timeZone: 'UTC' });
    for (let month = 1; month <= 12; month++) {
      const parts = format.formatToParts(Date.UTC(2001, month - 1, 15));
      const name = folded(parts.find(({ type }) => type === 'month')?.value ?? '');
      for (const form of [name, name.slice(0, 4), name.slice(0, 3)]) if (!names.has(form)) names.set(form, month);
    }
  }
  return names.set('mrz', 3).set('mrt', 3);
}

function monthOf(word: string): number | undefined {
  const english = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ').indexOf(word);
  if (english >= 0) return english + 1;
  monthsByName ??= monthNames();
  return monthsByName.get(word);
}

const fullYear = (digits: string) => Number(digits) + (digits.length > 2 ? 0 : Number(digits) < 70 ? 2000 : 1900);

/** Year, month and day. */
function dayOf(text: string): number[] | undefined {
  const iso =
    /(?<!\d)(\d{4}) ?[-/.年년] ?(\d\d?) ?[-/.月월] ?(\d\d?)(?!\d)/.exec(text.normalize()) ??
    /^(\d{4})(\d\d)(\d\d)(?!\d)/.exec(text);
  if (iso) return iso.slice(1).map(Number);
  // The dates of Dublin Core may stop at the month or the year.
  const coarse = /^(\d{4})(?:-(\d\d))?$/.exec(text);
  if (coarse) return [Number(coarse[1]), Number(coarse[2] ?? 1), 1];
  const numeric = /(?<!\d)(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})/.exec(text);
  if (numeric) {
    const [first, , second, year] = numeric.slice(1).map(Number);
    if (numeric[2] === '.' || first > 12 || first === second) return [year, second, first];
    // 01/02/2024 is January to some and February to others.
    return second > 12 ? [year, first, second] : undefined;
  }
  // The last name is the month: "mar" before it is a Tuesday.
  const month = text
    .match(/\p{L}{3,}/gu)
    ?.reverse()
    .reduce<number | undefined>((found, word) => found ?? monthOf(word), undefined);
  const [first, second] = text.match(/(?<!\d)(?:\d{4}|\d\d?)(?!\d)/g) ?? [];
  if (!month || !first || !second) return undefined;
  return first.length === 4 ? [Number(first), month, Number(second)] : [fullYear(second), month, Number(first)];
}

/**
 * Reads a date as feeds write it. `Date.parse` won't do: it finds a date in "Episode 1", and it takes a time
 * without a zone as the server's own, where this takes it as UTC.
 */
export function readDate(source: string | undefined): Pick<Entry, 'date' | 'dayOnly'> | null {
  if (!source || source.length > 200) return null;
  const text = folded(source)
    .replace(/\s+/g, ' ')
    .trim()
    .replace(/(?<=\dt)(\d\d)(\d\d)(\d\d)?/, (_, h, m, s = '00') => `${h}:${m}:${s}`)
    .replace(/(?<=^\D*\d\d? \p{L}+ \d+ )(\d\d)(\d\d)(?= )/u, '$1:$2');
  if (/^\d{10}(?:\d{3})?$/.test(text)) return { date: new Date(Number(text.padEnd(13, '0'))).toISOString() };

  const time = TIME.exec(text);
  const [clock = '', hour = 0, minute = 0, second = 0, fraction = '', halfAfter] = time ?? [];
  const before = text.slice(0, time?.index);
  const after = text.slice(before.length + clock.length);
  const [year, month, day] = dayOf(before) ?? dayOf(`${before} ${after.replace(/[+-]\d\d:?\d\d/, '')}`) ?? [];
  const midnight = new Date(Date.UTC(year, month - 1, day));
  // Generators write year 1 for "no date".
  if (!(year >= 1000) || midnight.getUTCMonth() !== month - 1 || midnight.getUTCDate() !== day) return null;
  const halfBefore = HALF_BEFORE.exec(before.normalize());
  const half = halfAfter ?? (halfBefore && (halfBefore[1] ? 'p' : 'a'));
  const hours = half ? (Number(hour) % 12) + (half === 'p' ? 12 : 0) : Number(hour);
  if (hours > 24 || Number(minute) > 59 || Number(second) > 60) return null;
  const seconds =
    (hours * 60 + Number(minute) - offsetOf(after, midnight.getTime() + hours * 3_600_000)) * 60 + Number(second);
  const date = new Date(
    midnight.getTime() + seconds * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3)),
  ).toISOString();
  return time ? { date } : { date, dayOnly: true };
}
