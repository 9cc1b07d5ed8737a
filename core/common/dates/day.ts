import { monthOf } from './months.js';

export interface Day {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** The text holds something besides the date, or could mean another one. */
  readonly isGuess: boolean;
}

const YEAR_FIRST = /(?<!\d)(\d{4}) ?[-/.年년] ?(\d\d?) ?[-/.月월] ?(\d\d?)(?!\d)/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?!\d)/;
/** The dates of Dublin Core may stop at the month or the year. */
const COARSE = /^(\d{4})(?:[-/.](\d\d?))?$/;
const YEAR_LAST = /(?<!\d)(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4})/;
const NUMBERS = /(?<!\d)(?:\d{4}|\d\d?)(?!\d)/g;
/** These words may stand beside a date without changing it. */
const FILLERS = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b/g;

/** Reads the day in a folded text. */
export function dayOf(text: string): Day | undefined {
  const numeric = YEAR_FIRST.exec(text.normalize()) ?? COMPACT.exec(text) ?? COARSE.exec(text);
  if (!numeric) return YEAR_LAST.test(text) ? withYearLast(text) : withMonthName(text);
  const [written, year, month = 1, day = 1] = numeric;
  return { year: Number(year), month: Number(month), day: Number(day), isGuess: hasMore(text, written) };
}

function withYearLast(text: string): Day | undefined {
  const [written, ...fields] = YEAR_LAST.exec(text) as RegExpExecArray;
  const [first, , second, year] = fields.map(Number);
  const isGuess = hasMore(text, written) || (first <= 12 && second <= 12 && first !== second);
  if (first <= 12 && second > 12) return { year, month: first, day: second, isGuess };
  // 01/02/2024 is January to some and February to others. Those who write it with dots nearly all put the day first.
  return fields[1] === '.' || first > 12 || first === second ? { year, month: second, day: first, isGuess } : undefined;
}

function withMonthName(text: string): Day | undefined {
  // The last name is the month: "mar" before it is a Tuesday.
  const name = text.match(/\p{L}{3,}/gu)?.findLast(monthOf);
  const [first = '', second] = text.match(NUMBERS) ?? [];
  const [year, day] = first.length === 4 ? [first, second] : [second, first];
  if (!name || !year) return undefined;
  const century = year.length > 2 ? 0 : Number(year) < 70 ? 2000 : 1900;
  const isGuess = century > 0 || hasMore(text, name, year, day ?? '');
  return { year: century + Number(year), month: monthOf(name) as number, day: Number(day ?? 1), isGuess };
}

/** Says whether a text holds anything but the parts that were read, fillers and punctuation. */
function hasMore(text: string, ...read: string[]): boolean {
  return /[^-.,/ ]/.test(read.reduce((rest, part) => rest.replace(part, ''), text.replace(FILLERS, '')));
}
