import { itemDate } from './date.js';
import { firstOf } from './item.js';
import type { FieldWriter } from './xml-field-writer.js';
import { DATES, isOneOf, URL_FIELDS } from './xml-fields.js';

const MAX_LINKS = 16;

/** Collects the fields of one item, or of the feed itself, and limits how often a field may repeat. */
export class FieldList {
  readonly #all: FieldWriter[] = [];
  readonly #counts = new Map<string, number>();

  add(field: FieldWriter): void {
    const key = field.name + (field.attributes.get('from') ?? '');
    const count = this.#counts.get(key) ?? 0;
    if (count < (field.name === 'link' || isOneOf(URL_FIELDS, field.name) ? MAX_LINKS : 2)) this.#all.push(field);
    this.#counts.set(key, count + 1);
  }

  date(): string | null {
    const dates = DATES.flatMap((name) =>
      this.#counts.has(name) ? this.#all.filter((each) => each.name === name) : [],
    );
    return firstOf(dates, ({ value }) => itemDate(value.trim())?.date);
  }

  toXml(): string {
    return this.#all.map((field) => field.toXml()).join('');
  }
}
