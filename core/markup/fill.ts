import { INVALID_URL } from './attribute-rules.js';
import { escapeMarkup, escapeText } from './escape.js';
import { Markup, madeOf, type Piece } from './markup.js';
import type { AttributeStep, SlotStep, Step } from './planner.js';
import {
  abandon,
  checkLength,
  isNothing,
  isThenable,
  mapValues,
  printable,
  settle,
  toPiece,
  whenAllReady,
} from './values.js';

/** Adds the planned text to `output`, with each value escaped for its place. */
export function fill(output: Markup, steps: readonly Step[], values: readonly unknown[]): void {
  try {
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      if (typeof step === 'string') output.tail += step;
      else output.add(fillStep(step, values, undefined, Number.POSITIVE_INFINITY));
    }
  } catch (error) {
    abandon(values);
    throw error;
  }
}

/** The values of one attribute may add up to `valueBytes`. */
export function fillStep(
  step: SlotStep | AttributeStep,
  values: readonly unknown[],
  scope: unknown,
  valueBytes: number,
): Piece {
  if ('pieces' in step) return attribute(step, values, scope, valueBytes);
  if (step.refusal === undefined) return toPiece(values[step.index], scope);
  return trusted(values[step.index], step.refusal, step.script);
}

function trusted(value: unknown, place: string, isScript: boolean): Piece {
  if (isNothing(value) || value === '') return '';
  if (value instanceof Markup && (value.trust === 'raw' || (value.trust === 'json' && isScript))) return value.piece;
  if (isThenable(value)) return Markup.later(value.then((ready) => trusted(ready, place, isScript)));
  if (Array.isArray(value)) {
    return value.reduce((list: Markup, item) => list.add(trusted(item, place, isScript)), new Markup()).piece;
  }
  const mend = isScript ? 'Pass data through json, or let' : 'Let';
  throw new TypeError(`A value can't be escaped inside ${place}. ${mend} code wrap text that it trusts in raw().`);
}

function attribute(step: AttributeStep, values: readonly unknown[], scope: unknown, valueBytes: number): Piece {
  const whole = step.pieces.length === 1 && values[step.pieces[0] as number];
  if (typeof whole === 'string' && !step.refusal) return quoted(step, escapeText(whole), true);
  const pieces = mapValues(step.pieces, (piece) => (typeof piece === 'string' ? piece : settle(values[piece], scope)));
  const written = whenAllReady(pieces, (ready) => madeOf(ready, writeAttribute(step, ready, valueBytes)));
  return typeof written === 'string' || written instanceof Markup ? written : Markup.later(written);
}

function writeAttribute(step: AttributeStep, pieces: unknown[], valueBytes: number): string {
  if (pieces.length === 1 && isNothing(pieces[0])) return '';
  let text = '';
  let holdsData = false;
  for (let at = 0; at < pieces.length; at++) {
    const piece = pieces[at];
    if (typeof step.pieces[at] === 'string') text += piece;
    else if (step.refusal) text += escapeMarkup(String(trusted(piece, step.refusal, false)));
    else {
      if (holdsData) checkLength(text.length, valueBytes);
      text += attributeText(piece);
      holdsData ||= !(piece instanceof Markup && piece.trust === 'raw');
    }
  }
  return quoted(step, text, holdsData);
}

function quoted({ lead, quote, isSafe }: AttributeStep, text: string, holdsData: boolean): string {
  return lead + (holdsData && isSafe?.(text) === false ? INVALID_URL : text) + quote;
}

function attributeText(value: unknown): string {
  if (typeof value === 'string') return escapeText(value);
  if (isNothing(value)) return '';
  if (value instanceof Markup) return escapeMarkup(value.toString());
  return Array.isArray(value) ? value.map(attributeText).join('') : escapeText(printable(value));
}
