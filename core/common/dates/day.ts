import { monthOf } from './months.js';

export interface Day {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  /** The text contains something besides the date, or is ambiguous. */
  readonly isGuess: boolean;
}

const YEAR_FIRST = /(?<!\d)(\d{4}) ?[-/.年년] ?(\d\d?) ?[-/.月월] ?(\d\d?)(?!\d)/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?!\d)/;
/** A Dublin Core date may omit the day, or both the month and the day. */
const COARSE = /^(\d{4})(?:[-/.](\d\d?))?$/;
const YEAR_LAST = /(?<!\d)(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4})/;
const NUMBERS = /(?<!\d)(?:\d{4}|\d\d?)(?!\d)/g;
/** Weekdays and ordinal suffixes may accompany a date without changing its meaning. */
const FILLERS = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(?:st|nd|rd|th)\b/g;

/** Parses the calendar day in a text that `foldText` has normalized. */
export function dayOf(text: string): Day | undefined {
  const numeric = YEAR_FIRST.exec(text.normalize()) ?? COMPACT.exec(text) ?? COARSE.exec(text);
  if (!numeric) return YEAR_LAST.test(text) ? withYearLast(text) : withMonthName(text);
  const [written, year, month = 1, day = 1] = numeric;
  return { year: Number(year), month: Number(month), day: Number(day), isGuess: hasExtraText(text, written) };
}

function withYearLast(text: string): Day | undefined {
  const [written, ...fields] = YEAR_LAST.exec(text) as RegExpExecArray;
  const [first, , second, year] = fields.map(Number);
  const isGuess = hasExtraText(text, written) || (first <= 12 && second <= 12 && first !== second);
  if (first <= 12 && second > 12) return { year, month: first, day: second, isGuess };
  // The order of day and month in 01/02/2024 varies by country. With dots, the day nearly always comes first.
  return fields[1] === '.' || first > 12 || first === second ? { year, month: second, day: first, isGuess } : undefined;
}

function withMonthName(text: string): Day | undefined {
  // The last match is the month, because an earlier "mar" may be a Tuesday, as in Spanish or French.
  const name = text.match(/\p{L}{3,}/gu)?.findLast(monthOf);
  const [first = '', second] = text.match(NUMBERS) ?? [];
  const [year, day] = first.length === 4 ? [first, second] : [second, first];
  if (!name || !year) return undefined;
  const century = year.length > 2 ? 0 : Number(year) < 70 ? 2000 : 1900;
  const isGuess = century > 0 || hasExtraText(text, name, year, day ?? '');
  return { year: century + Number(year), month: monthOf(name) as number, day: Number(day ?? 1), isGuess };
}

/** Returns whether a text contains anything besides the parsed parts, fillers and punctuation. */
function hasExtraText(text: string, ...read: string[]): boolean {
  return /[^-.,/ ]/.test(read.reduce((rest, part) => rest.replace(part, ''), text.replace(FILLERS, '')));
}
