import { CARRIAGE_RETURN, LINE_FEED } from './bytes.js';
import { type Codec, utf8 } from './encoding/codec.js';
import { MASKED } from './encoding/masks.js';

export interface Position {
  readonly line: number;
  readonly column: number;
  /** Whether the previous byte is a carriage return, so that a line feed here starts no new line. */
  readonly afterReturn?: boolean;
}

interface LocatorInput {
  readonly view: Uint8Array;
  readonly codec: Codec;
  readonly base: number;
}

const STRIDE = 512;

/** Converts offsets to lines and columns. Checkpoints keep many look-ups linear in time, even on one long line. */
export class Locator {
  readonly #source: LocatorInput;
  readonly #checkpoints: Position[];

  constructor(source: LocatorInput, start: Position) {
    this.#source = source;
    this.#checkpoints = [start];
  }

  locate(at: number): Position {
    const index = Math.floor(at / STRIDE);
    for (let last = this.#checkpoints.length - 1; last < index; last++) {
      this.#checkpoints.push(this.#advance(this.#checkpoints[last], last * STRIDE, (last + 1) * STRIDE));
    }
    return this.#advance(this.#checkpoints[index], index * STRIDE, at);
  }

  #advance(from: Position, start: number, end: number): Position {
    const { view, codec, base } = this.#source;
    let { line, column, afterReturn } = from;
    if (base + start === 0 && end > 0 && view[0] === 0xef && codec === utf8) {
      if (view[1] === 0xbb && view[2] === 0xbf) column--;
    }
    for (let at = start; at < end; at++) {
      const byte = view[at];
      if (byte === CARRIAGE_RETURN || byte === LINE_FEED) {
        if (byte === CARRIAGE_RETURN || !afterReturn) line++;
        column = 1;
      } else if (byte < 0x80 || (codec === utf8 ? byte >= 0xc0 : byte !== MASKED || !codec.createMasker)) column++;
      afterReturn = byte === CARRIAGE_RETURN;
    }
    return { line, column, afterReturn };
  }
}
