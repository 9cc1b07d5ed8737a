/**
 * Keeps scanning linear. A search for the end of a broken tag may run far and find nothing, and the next tag may do the
 * same. Once three searches have failed over an offset, tags there are read without looking past the next delimiter.
 */
export class FailedSearches {
  #ends = [0, 0, 0];
  #committed = this.#ends;

  covers(offset: number): boolean {
    return offset < this.#ends[0];
  }

  add(end: number): void {
    if (end > this.#ends[0]) this.#ends = [end, this.#ends[1], this.#ends[2]].sort((a, b) => a - b);
  }

  /**
   * Commits or rolls back the latest searches. A read that waits for more bytes is redone, and must not count twice.
   */
  settle(isFinished: boolean): void {
    if (isFinished) this.#committed = this.#ends;
    else this.#ends = this.#committed;
  }
}
