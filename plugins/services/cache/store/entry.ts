import type { Marks } from '../labels/shared-marks.js';
import { parseValue, stringify, type Validity } from '../stored-html.js';

/** A value as the shared store holds it. */
export interface StoredEntry extends Validity {
  /** The value was loaded at this time, in milliseconds since 1970. */
  at: number;
  value: unknown;
  marks: Marks;
}

const CLOCK_SKEW = 60_000;

/**
 * Serialises an entry in the oldest format that can hold it, so that servers of an older release can read it. Throws if
 * JSON can't hold the value.
 */
export function entryText({ at, value, marks }: StoredEntry, aliases: ReadonlyMap<string, string>): string {
  const { json, htmlKey, hasValidity } = stringify(value, aliases);
  const isPlain = !htmlKey && Object.keys(marks).length === 0;
  const format = hasValidity ? 3 : 2;
  const head = JSON.stringify(isPlain ? { format: 1, at } : { format, at, labels: marks, html: htmlKey });
  return json === undefined ? head : `${head.slice(0, -1)},"value":${json}}`;
}

/** Parses an entry. Returns undefined, which is a cache miss, if the entry is damaged or has an unknown format. */
export function parseEntry(text: unknown): StoredEntry | undefined {
  try {
    const { format, at, value, labels: marks, html } = JSON.parse(text as string);
    if (typeof at !== 'number' || at >= Date.now() + CLOCK_SKEW) return undefined;
    const entry = { at: Math.min(at, Date.now()), value, marks: {}, expires: Number.POSITIVE_INFINITY, labels: [] };
    if (format === 1) return entry;
    const isKnown = format === 2 || (format === 3 && typeof html === 'string');
    if (!isKnown || !Object.values(marks).every((mark) => typeof mark === 'string')) return undefined;
    return { ...entry, marks, ...(html && parseValue(text as string, html)) };
  } catch {
    return undefined;
  }
}
