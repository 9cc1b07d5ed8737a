import { BANG, DASH, isLetter, LESS_THAN } from '../../source/bytes.js';

export const TABLE_BYTES = 16 * 1024;

// The table serves two searches. `skip` looks up a whole name's hash, and stops for the bits that it is given.
export const EVERY_TAG = 0;
export const IN_HTML = 1;
export const IN_FOREIGN = 2;
/** While a paragraph may yet be shed, every `<p>` and `</p>` matters. */
export const IN_PARAGRAPH = 4;
/** Whether the tag matters depends on what follows it. skip.wat knows this bit, and these names. */
const BY_CONTENT = 8;
const SIMPLE_RAW_TEXT = ['script', 'style'];
const SHORT_ENCLOSURES = ['article', 'code', 'pre'];

// `findName` looks up a name's first two bytes. Each of these bits is for a start tag, and the next for an end tag.
export const MAY_MATTER = 16;
export const MAY_BE_SMART = 64;
const withEndTag = (bits: number) => bits * 3;

interface Interests {
  readonly smart: Iterable<string>;
  readonly html: Iterable<string>;
  /** Those that matter only in SVG and MathML. */
  readonly foreign: Iterable<string>;
  readonly paragraphs: boolean;
  readonly comments: boolean;
}

/** What a scanner must stop at: bytes that may open a smart tag, and the names of tags that matter to it. */
export class SkipTable {
  /** The triggers other than `<`. */
  readonly others: readonly number[];
  /** Three of them, filled up with `<`, if they are few enough for WebAssembly. */
  readonly three: readonly number[] | undefined;
  readonly isTrigger = new Uint8Array(256);
  readonly interests = new Uint8Array(TABLE_BYTES);

  constructor(triggers: readonly number[], { smart, html, foreign, paragraphs, comments }: Interests) {
    this.others = [...new Set(triggers)].filter((byte) => byte !== LESS_THAN);
    this.three = this.others.length <= 3 ? [...this.others, LESS_THAN, LESS_THAN, LESS_THAN] : undefined;
    for (const byte of [LESS_THAN, ...this.others]) this.isTrigger[byte] = 1;
    const anyTag = withEndTag(MAY_MATTER | MAY_BE_SMART);
    const byFirst = Uint8Array.from({ length: 256 }, (_, byte) => (isLetter(byte) ? 0 : anyTag));
    for (let second = 0; second < 32; second++) this.interests.set(byFirst, pairIndex(0, second));
    const smartNames = [...smart];
    for (const name of smartNames) this.#mark(name, IN_HTML | IN_FOREIGN, anyTag);
    for (const name of html) {
      this.#mark(name, IN_FOREIGN | (SIMPLE_RAW_TEXT.includes(name) ? BY_CONTENT : IN_HTML), withEndTag(MAY_MATTER));
      if (SHORT_ENCLOSURES.includes(name) && !smartNames.includes(name)) this.#mark(name, BY_CONTENT, 0);
    }
    for (const name of foreign) this.#mark(name, IN_FOREIGN, 0);
    if (paragraphs) this.#mark('p', IN_PARAGRAPH | BY_CONTENT, MAY_MATTER);
    // None of the names that have this bit shares that place.
    if (!comments) this.interests[pairIndex(BANG, DASH)] |= BY_CONTENT;
  }

  #mark(name: string, ofName: number, ofPair: number): void {
    this.interests[hash(name)] |= ofName;
    for (const first of [name.charCodeAt(0), name.charCodeAt(0) ^ 0x20]) {
      if (name.length > 1) this.interests[pairIndex(first, name.charCodeAt(1))] |= ofPair;
      else for (let second = 0; second < 32; second++) this.interests[pairIndex(first, second)] |= ofPair;
    }
  }
}

// Both are the same as in skip.wat.

export function pairIndex(first: number, second: number): number {
  return first | ((second & 31) << 8);
}

function hash(name: string): number {
  const word = [...name.slice(0, 8)].reduceRight((sum, char) => (sum << 8n) | BigInt(char.charCodeAt(0) | 0x20), 0n);
  return Number(BigInt.asUintN(64, (word + BigInt(name.length)) * 0x9e3779b97f4a7c15n) >> 50n);
}
