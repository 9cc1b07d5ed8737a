/**
 * Keeps scanning linear. A search for the end of a broken tag may run far and find nothing, and the next tag may do
 * the same. Once three have passed over a place, tags there are read without looking past the next delimiter.
 */
export class FailedSearches {
  #ends = [0, 0, 0];
  #committed = this.#ends;

  cover(offset: number): boolean {
    return offset < this.#ends[0];
  }

  add(end: number): void {
    if (end > this.#ends[0]) this.#ends = [end, this.#ends[1], this.#ends[2]].sort((a, b) => a - b);
  }

  /** A reading that waits for more bytes is done again, and must not count twice. */
  settle(isFinished: boolean): void {
    if (isFinished) this.#committed = this.#ends;
    else this.#ends = this.#committed;
  }
}
