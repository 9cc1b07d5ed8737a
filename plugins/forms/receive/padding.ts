const [TAB, CR, SPACE] = [9, 13, 32];

/** Removes the white space that RFC 2046 allows after a boundary, because busboy reads it as a bad header. */
export class PaddingFilter {
  readonly #delimiter: Buffer;
  /**
   * These are the latest bytes, too few to hold a whole delimiter. They start as a line break, because a body's first
   * boundary has none before it.
   */
  #tail: Buffer = Buffer.from('\r\n');
  #state: 'content' | 'boundary' | 'padding' = 'content';

  constructor(boundary: string) {
    this.#delimiter = Buffer.from(`\r\n--${boundary}`);
  }

  /** Returns the chunk without padding. No bytes are held back, and a chunk is copied only if it has padding. */
  filter(chunk: Buffer): Buffer {
    const kept: Buffer[] = [];
    let from = 0;
    for (const start of this.#boundaryEndsIn(chunk)) {
      let end = start;
      while (chunk[end] === SPACE || chunk[end] === TAB) end++;
      const isPadded = end > start || (start === 0 && this.#state === 'padding');
      this.#state = end < chunk.length ? 'content' : isPadded ? 'padding' : 'boundary';
      if (!isPadded) continue;
      kept.push(chunk.subarray(from, start));
      // Without its space, "--boundary --" would pass for the body's end.
      if (end < chunk.length && chunk[end] !== CR) kept.push(Buffer.of(SPACE));
      from = end;
    }
    return kept.length === 0 ? chunk : Buffer.concat([...kept, chunk.subarray(from)]);
  }

  *#boundaryEndsIn(chunk: Buffer): Iterable<number> {
    const delimiter = this.#delimiter;
    const reach = delimiter.length - 1;
    if (this.#state !== 'content') yield 0;
    const seam = Buffer.concat([this.#tail, chunk.subarray(0, reach)]);
    const across = seam.indexOf(delimiter);
    if (across >= 0) yield across + delimiter.length - this.#tail.length;
    this.#tail = chunk.length < reach ? seam.subarray(-reach) : Buffer.from(chunk.subarray(-reach));
    for (let at = chunk.indexOf(delimiter); at >= 0; at = chunk.indexOf(delimiter, at + delimiter.length)) {
      yield at + delimiter.length;
    }
  }
}
