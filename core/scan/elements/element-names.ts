import { hasText } from '../../source/bytes.js';
import type { Source } from '../../source/source.js';
import { ELEMENTS, type Element, UNNAMED } from './elements.js';

/** This cache works because pages repeat the few custom and MathML elements that they have. */
const recentOthers: Element[] = new Array(64).fill(UNNAMED);

/** Returns the element whose name is in this range of the source's view. */
export function elementAt(source: Source, start: number, end: number): Element {
  const { view, base } = source;
  const standard = ELEMENTS.find(view, start, end);
  if (standard) return standard;
  const slot = (view[start] * 7 + view[end - 1] + (end - start) * 13) & 63;
  const { name } = recentOthers[slot];
  if (name.length === end - start && hasText(view, start, name)) return recentOthers[slot];
  const other = { id: -1, name: source.text(base + start, base + end).toLowerCase(), flags: 0 };
  if (/^[\w-]+$/.test(other.name)) recentOthers[slot] = other;
  return other;
}

// The fast path reports a name's first eight bytes as two numbers, which identify a short name without a loop.

const SLOT_BITS = 10;
/** Only these names are cached, because no other bytes produce the same two numbers. */
const SHORT_NAME = /^[a-z\d-]+$/;
const known: { low: number; high: number; element: Element }[] = new Array(2 ** SLOT_BITS).fill({
  low: 0,
  high: 0,
  element: UNNAMED,
});

const slotOf = (low: number, high: number) => Math.imul(low ^ Math.imul(high, 31), 0x9e3779b1) >>> (32 - SLOT_BITS);

export function knownElement(low: number, high: number): Element | undefined {
  const found = known[slotOf(low, high)];
  return found.low === low && found.high === high ? found.element : undefined;
}

export function learnElement(source: Source, start: number, length: number, low: number, high: number): Element {
  const element = elementAt(source, start, start + length);
  if (length < 8 && SHORT_NAME.test(element.name)) known[slotOf(low, high)] = { low, high, element };
  return element;
}
