import type { Marks } from '../labels/shared-marks.js';
import { reviverOf, stringify } from '../stored-html.js';

/** A value as the shared store holds it. */
export interface StoredEntry {
  /** When the value was loaded, in milliseconds since 1970. */
  at: number;
  value: unknown;
  marks: Marks;
}

const CLOCK_SKEW = 60_000;

/** Format 1 where that can hold the entry, so that servers of an older release share it. Throws if JSON can't. */
export function entryText({ at, value, marks }: StoredEntry): string {
  const { json, htmlKey } = stringify(value);
  const isPlain = !htmlKey && Object.keys(marks).length === 0;
  const head = JSON.stringify(isPlain ? { format: 1, at } : { format: 2, at, labels: marks, html: htmlKey });
  return json === undefined ? head : `${head.slice(0, -1)},"value":${json}}`;
}

/** A damaged entry, or one of an unknown format, is a miss. */
export function parseEntry(text: unknown): StoredEntry | undefined {
  try {
    const { format, at, value, labels, html } = JSON.parse(text as string);
    if (typeof at !== 'number' || at >= Date.now() + CLOCK_SKEW) return undefined;
    const entry = { at: Math.min(at, Date.now()), value, marks: {} };
    if (format === 1) return entry;
    if (format !== 2 || !Object.values(labels).every((mark) => typeof mark === 'string')) return undefined;
    return { ...entry, marks: labels, value: html ? JSON.parse(text as string, reviverOf(html)).value : value };
  } catch {
    return undefined;
  }
}
