import { PlaceTracker } from '../../scan/places/place-tracker.js';
import { concat } from '../../source/bytes.js';
import type { Codec } from '../../source/encoding/codec.js';
import { utf8 } from '../../source/encoding/codec.js';
import { ISO_2022_JP, TO_ASCII, TO_ROMAN } from '../../source/encoding/shifts.js';
import { ShiftState } from './shift-state.js';

const BEYOND_ASCII = /\P{ASCII}/gu;

/**
 * Encodes new markup in an encoding that lacks some characters. Scripts and styles don't decode references such as
 * `&#321;`, so they get escapes in their own syntax.
 */
export class LegacyText {
  readonly #codec: Codec;
  readonly #tracker = new PlaceTracker();
  /** The shift state, which only ISO-2022-JP has. */
  readonly shifts: ShiftState | undefined;

  constructor(codec: Codec) {
    this.#codec = codec;
    this.shifts = codec.name === ISO_2022_JP ? new ShiftState() : undefined;
  }

  encode(markup: string): Uint8Array {
    const isRoman = this.shifts?.isRoman === true;
    const parts = markup.split(isRoman ? /((?:\P{ASCII}|[\\~])+)/u : /(\P{ASCII}+)/u).map((part, index) => {
      const { state, element } = this.#tracker;
      this.#tracker.read(part);
      const inCode = index % 2 === 1 && state === 'raw' ? CODE_ESCAPES.get(element) : undefined;
      if (!isRoman || index % 2 === 0) return this.#codec.encode(inCode ? part.replace(BEYOND_ASCII, inCode) : part);
      return utf8.encode(
        inCode ? TO_ASCII + part.replace(BEYOND_ASCII, inCode) + TO_ROMAN : part.replace(/./gsu, forHtml),
      );
    });
    const bytes = concat(parts);
    return this.shifts?.text(bytes) ?? bytes;
  }
}

const forHtml = (char: string) => `&#${char.codePointAt(0)};`;
const unitForScript = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

const CODE_ESCAPES = new Map([
  ['script', (char: string) => char.split('').map(unitForScript).join('')],
  ['style', (char: string) => `\\${char.codePointAt(0)?.toString(16)} `],
]);
