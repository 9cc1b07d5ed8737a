import { PlaceTracker } from '../markup/place-tracker.js';
import { concat } from '../source/bytes.js';
import type { Codec } from '../source/encoding/codec.js';
import { utf8 } from '../source/encoding/codec.js';

const ESCAPE = 0x1b;
const TO_ASCII = '\x1b(B';
/** After this, the bytes of a backslash and a tilde are a yen sign and an overline. */
const TO_ROMAN = '\x1b(J';
const BEYOND_ASCII = /\P{ASCII}/gu;

/** Writes new markup in an encoding that lacks some characters. A script or a style can't read `&#321;`. */
export class LegacyText {
  readonly #codec: Codec;
  readonly #tracker = new PlaceTracker();
  /** The last shift of ISO-2022-JP in the page. */
  #shift = TO_ASCII;

  constructor(codec: Codec) {
    this.#codec = codec;
  }

  /** Is told of the page's own bytes. */
  follow(bytes: Uint8Array): void {
    if (this.#codec.name !== 'iso-2022-jp') return;
    const at = bytes.lastIndexOf(ESCAPE);
    const seen = at < 0 ? this.#shift : '';
    this.#shift =
      seen + String.fromCharCode(...bytes.subarray(Math.max(0, at)).subarray(0, TO_ASCII.length - seen.length));
  }

  encode(markup: string): Uint8Array {
    const isRoman = this.#shift === TO_ROMAN;
    const parts = markup.split(isRoman ? /((?:\P{ASCII}|[\\~])+)/u : /(\P{ASCII}+)/u).map((part, index) => {
      const { state, element } = this.#tracker;
      this.#tracker.read(part);
      const inCode = index % 2 === 1 && state === 'raw' ? CODE_ESCAPES.get(element) : undefined;
      if (!isRoman || index % 2 === 0) return this.#codec.encode(inCode ? part.replace(BEYOND_ASCII, inCode) : part);
      return utf8.encode(
        inCode ? TO_ASCII + part.replace(BEYOND_ASCII, inCode) + TO_ROMAN : part.replace(/./gsu, forHtml),
      );
    });
    return concat(parts);
  }
}

const forHtml = (char: string) => `&#${char.codePointAt(0)};`;
const unitForScript = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

const CODE_ESCAPES = new Map([
  ['script', (char: string) => char.split('').map(unitForScript).join('')],
  ['style', (char: string) => `\\${char.codePointAt(0)?.toString(16)} `],
]);
