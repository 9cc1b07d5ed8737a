import { readDate } from '../../../core/common/dates/read-date.js';
import type { Entry } from './item.js';

/** Returns the date fields of an item, or null if the text is no date. */
export function itemDate(text: string | undefined): Pick<Entry, 'date' | 'dayOnly'> | null {
  const read = text ? readDate(text) : undefined;
  // Generators write year 1 for "no date".
  if (!read || read.date.getUTCFullYear() < 1000) return null;
  const date = read.date.toISOString();
  return read.hasTime ? { date } : { date, dayOnly: true };
}
