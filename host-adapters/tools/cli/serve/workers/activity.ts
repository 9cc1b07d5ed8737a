const SLOTS = 32;
const PATH_BYTES = 200;
const MAX_NAMED = 3;

/** The fields of a slot. The tag is a 1-based index into the engine's tag names, or 0 if the slot is free. */
const TAG = 0;
const PATH_LENGTH = 1;
const FIELDS = 2;
/** The field after all slots holds the 1-based slot whose tag is running synchronously, or 0 if there is none. */
const RUNNING = SLOTS * FIELDS;

/**
 * Records the pages whose tags a worker is running. The record is in shared memory, so that another thread can read it
 * when the worker is stuck.
 */
export class Activity {
  readonly memory: SharedArrayBuffer;
  readonly #fields: Int32Array;
  readonly #paths: Buffer;

  constructor(memory = new SharedArrayBuffer((RUNNING + 1) * 4 + SLOTS * PATH_BYTES)) {
    this.memory = memory;
    this.#fields = new Int32Array(memory, 0, RUNNING + 1);
    this.#paths = Buffer.from(memory, this.#fields.byteLength);
  }

  /** Returns a 1-based slot for a page. If all slots are taken, the last one is overwritten. */
  claim(path: string): number {
    let index = 0;
    while (index < SLOTS - 1 && this.#fields[index * FIELDS + TAG] !== 0) index++;
    this.#fields[index * FIELDS + PATH_LENGTH] = this.#paths.write(path, index * PATH_BYTES, PATH_BYTES);
    return index + 1;
  }

  /** Records the tag that a page started last. A tag of 0 frees the slot. */
  setTag(slot: number, tag: number): void {
    this.#fields[(slot - 1) * FIELDS + TAG] = tag;
  }

  setRunning(slot: number): void {
    this.#fields[RUNNING] = slot;
  }

  /**
   * Describes where the worker is stuck, for the log. After an `await` it is unknown which page has resumed, so the
   * waiting pages are listed.
   */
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
