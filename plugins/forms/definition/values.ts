import { type AttrSpec, readAttr } from '../../../core/index.js';
import type { Field } from './field.js';
import type { MessageKey, MessageValues } from './messages.js';

export type Problem = readonly [key: MessageKey, values?: MessageValues];

/** A value, a problem, or neither for an optional field that was left empty. */
export interface Reading {
  readonly value?: unknown;
  readonly problem?: Problem;
}

// Any script, but nothing that could add a recipient or a header to a mail.
const EMAIL = /^[^\s\p{C}@<>()[\]\\,;:"]+@[\p{L}\p{M}\p{N}-]+(?:\.[\p{L}\p{M}\p{N}-]+)+$/u;
const MAX_EMAIL_LENGTH = 254;
const MAX_JSON_DEPTH = 64;

/** Reads all that was sent under the name of a field that is not a file. */
export function readValue(field: Field, sent: readonly string[]): Reading {
  if (field.type === 'boolean') return readTick(field, sent.at(-1));
  const texts = sent.filter((text) => text.trim() !== '');
  if (texts.length === 0) {
    if (field.required) return { problem: [field.oneOf ? 'requiredChoice' : 'required'] };
    // No ticked box is an answer too.
    return { value: field.type === 'list' && field.oneOf ? [] : structuredClone(field.default) };
  }
  if (field.type === 'list') return readList(field, texts);
  return texts.length > 1 ? { problem: ['invalid'] } : readOne(field, texts[0].replace(/\r\n?/g, '\n'));
}

function readOne(field: Field, written: string): Reading {
  const { type, oneOf } = field;
  const text = type === 'text' ? written : written.trim();
  switch (type) {
    case 'email':
      return text.length <= MAX_EMAIL_LENGTH && EMAIL.test(text) ? { value: text } : { problem: ['email'] };
    case 'url':
      return /^https?:\/\/[^\s\p{Cc}]+$/iu.test(text) ? read({ type }, text, 'url') : { problem: ['url'] };
    case 'json': {
      const reading = read({ type }, text, 'invalid');
      return isNestedBeyond(reading.value, MAX_JSON_DEPTH) ? { problem: ['invalid'] } : reading;
    }
    case 'number':
    case 'integer': {
      const reading = read({ type, oneOf }, text, oneOf ? 'choice' : type);
      return reading.problem ? reading : bounded(field, reading.value, Number(reading.value), 'tooLow', 'tooHigh');
    }
    default:
      if (oneOf) return read({ type: 'string', oneOf }, text, 'choice');
      return bounded(field, text, [...text].length, 'tooShort', 'tooLong');
  }
}

/** A browser sends nothing for a box that is not ticked. A hidden `0` may come before a ticked one. */
function readTick({ required }: Field, text: string | undefined): Reading {
  const reading = text?.trim() ? read({ type: 'boolean' }, text, 'invalid') : { value: false };
  return required && reading.value === false ? { problem: ['requiredTick'] } : reading;
}

function readList(field: Field, texts: readonly string[]): Reading {
  const { oneOf } = field;
  // A choice may itself hold a comma.
  const items = texts.flatMap((text) => (oneOf?.includes(text) ? text : readAttr({ type: 'list' }, text)));
  const readings = items.map((item) => read({ type: 'string', oneOf }, item, 'choice'));
  const values = [...new Set(readings.map(({ value }) => value))];
  if (values.length === 0 && field.required) return { problem: ['required'] };
  return readings.find(({ problem }) => problem) ?? bounded(field, values, values.length, 'tooFew', 'tooMany');
}

function read(spec: AttrSpec, text: string, otherwise: MessageKey): Reading {
  try {
    return { value: readAttr(spec, text) };
  } catch {
    return { problem: [otherwise] };
  }
}

function bounded({ min, max }: Field, value: unknown, measure: number, under: MessageKey, over: MessageKey): Reading {
  if (min !== undefined && measure < min) return { problem: [under, { min }] };
  return max !== undefined && measure > max ? { problem: [over, { max }] } : { value };
}

/** Such a value would overflow the stack of whatever stores or prints it. */
function isNestedBeyond(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((item) => isNestedBeyond(item, depth - 1));
}
