const SLOTS = 32;
const PATH_BYTES = 200;
const MAX_NAMED = 3;

/** The fields of a slot. The tag is an index into the engine's names, from 1, or 0 if the slot is free. */
const TAG = 0;
const PATH_LENGTH = 1;
const FIELDS = 2;
/** This last field holds the slot, from 1, whose tag is running without a pause. */
const RUNNING = SLOTS * FIELDS;

/** The pages whose tags a worker is running. It lies in shared memory, so another thread can read it when the worker is stuck. */
export class Activity {
  readonly memory: SharedArrayBuffer;
  readonly #fields: Int32Array;
  readonly #paths: Buffer;

  constructor(memory = new SharedArrayBuffer((RUNNING + 1) * 4 + SLOTS * PATH_BYTES)) {
    this.memory = memory;
    this.#fields = new Int32Array(memory, 0, RUNNING + 1);
    this.#paths = Buffer.from(memory, this.#fields.byteLength);
  }

  /** Returns a slot for a page, from 1. If all are taken, the page takes the last one over. */
  claim(path: string): number {
    let index = 0;
    while (index < SLOTS - 1 && this.#fields[index * FIELDS + TAG] !== 0) index++;
    this.#fields[index * FIELDS + PATH_LENGTH] = this.#paths.write(path, index * PATH_BYTES, PATH_BYTES);
    return index + 1;
  }

  /** Notes the tag that a page has started last. A tag of 0 frees the slot. */
  setTag(slot: number, tag: number): void {
    this.#fields[(slot - 1) * FIELDS + TAG] = tag;
  }

  setRunning(slot: number): void {
    this.#fields[RUNNING] = slot;
  }

  /** Returns words for the log. After an `await`, it is not known which of the waiting pages has gone on. */
  describe(names: readonly string[]): string {
    const tagOf = (index: number) => Atomics.load(this.#fields, index * FIELDS + TAG);
    const pageOf = (index: number) => {
      const start = index * PATH_BYTES;
      const path = this.#paths.toString('utf8', start, start + this.#fields[index * FIELDS + PATH_LENGTH]);
      return `<${names[tagOf(index) - 1]}> on ${path.replace(/\p{Cc}/gu, '')}`;
    };
    const running = Atomics.load(this.#fields, RUNNING) - 1;
    if (running >= 0 && tagOf(running) > 0) return `in ${pageOf(running)}`;
    const waiting = Array.from({ length: SLOTS }, (_, index) => index).filter((index) => tagOf(index) > 0);
    const more = waiting.length > MAX_NAMED ? ` and ${waiting.length - MAX_NAMED} more` : '';
    return waiting.length > 0 ? `while it waited for ${waiting.slice(0, MAX_NAMED).map(pageOf).join(', ')}${more}` : '';
  }
}
