import { LESS_THAN } from '../../source/bytes.js';

export const TABLE_BYTES = 16 * 1024;

/** Which tags the fast path stops at. All but the first are bits in its table. */
export const EVERY_TAG = 0;
export const IN_HTML = 1;
export const IN_FOREIGN = 2;
/** While a paragraph may yet be shed, every `<p>` and `</p>` matters. */
export const IN_PARAGRAPH = 4;
/** Whether the tag matters depends on what follows it. skip.wat knows this bit, and these names. */
const BY_CONTENT = 8;
const SIMPLE_RAW_TEXT = ['script', 'style'];

/** What a scanner must stop at: bytes that may open a smart tag, and the names of tags that matter to it. */
export class SkipTable {
  readonly isTrigger = new Uint8Array(256);
  /** The triggers other than `<`, if they are few enough for the fast path. */
  readonly others: readonly number[] | undefined;
  readonly interests = new Uint8Array(TABLE_BYTES);

  constructor(
    triggers: readonly number[],
    names: readonly string[],
    foreignNames: readonly string[],
    shedsParagraphs: boolean,
  ) {
    const others = [...new Set(triggers)].filter((byte) => byte !== LESS_THAN);
    for (const byte of [LESS_THAN, ...others]) this.isTrigger[byte] = 1;
    this.others = others.length <= 3 ? [...others, LESS_THAN, LESS_THAN, LESS_THAN] : undefined;
    for (const name of names)
      this.interests[hash(name)] |= IN_FOREIGN | (SIMPLE_RAW_TEXT.includes(name) ? BY_CONTENT : IN_HTML);
    for (const name of foreignNames) this.interests[hash(name)] |= IN_FOREIGN;
    if (shedsParagraphs) this.interests[hash('p')] |= IN_PARAGRAPH | BY_CONTENT;
  }
}

/** The same as in skip.wat. */
function hash(name: string): number {
  const word = [...name.slice(0, 8)].reduceRight((sum, char) => (sum << 8n) | BigInt(char.charCodeAt(0) | 0x20), 0n);
  return Number(BigInt.asUintN(64, (word + BigInt(name.length)) * 0x9e3779b97f4a7c15n) >> 50n);
}
