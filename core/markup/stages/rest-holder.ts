import { LANDMARK } from '../../scan/elements/elements.js';
import type { Stretch } from '../../scan/tokens/setting.js';
import { concat } from '../../source/bytes.js';
import { readKeepingBytes } from '../../source/raw-bytes.js';
import { Source } from '../../source/source.js';
import type { PageText, Rest, Text, Writer } from '../leaves.js';
import { Cutter } from './cutter.js';
import { HeldText } from './held-text.js';

/** To a plugin that parses the rest, a tag is as much work as so many more bytes of text. */
const BYTES_PER_TAG = 24;
const PART_LENGTH = 64 * 1024;

/** How much the holders of one stretch may still read between them. */
export interface Allowance {
  bytes: number;
}

/** Holds output up to the end of a region, or of the `article`, `main` or `body` in which it starts. */
export class RestHolder implements Writer {
  readonly #held = new HeldText();
  readonly #cutter: Cutter;
  readonly #region: Stretch | undefined;
  readonly #allowance: Allowance;
  #tags = 0;

  /** `onEnd` gives what gets the output after that. It is given nothing of a rest that is too long, which follows as it is. */
  constructor(region: Stretch | undefined, allowance: Allowance, onEnd: (rest: Rest) => Writer) {
    this.#region = region;
    this.#allowance = allowance;
    const opened = new Map<string, number>();
    this.#cutter = new Cutter({
      before: this.#held,
      isCut: ({ element: { name, flags } }, isEndTag) => {
        this.#tags++;
        if (!(flags & LANDMARK)) return false;
        const count = (opened.get(name) ?? 0) + (isEndTag ? -1 : 1);
        opened.set(name, count);
        return count < 0;
      },
      onCut: () => {
        const held = this.#held;
        const isCut = this.#weight > allowance.bytes;
        if (!isCut) allowance.bytes -= this.#weight;
        const next = onEnd({ ...read(isCut ? [] : held.texts), isCut });
        if (isCut) held.release(next);
        return next;
      },
    });
  }

  text(markup: string): void {
    // In parts, so that little is read past the allowance.
    for (let from = 0; from < markup.length; ) {
      const found = this.#cutter.isCut ? -1 : markup.indexOf('<', from + PART_LENGTH);
      const to = found < 0 ? markup.length : found;
      this.#cutter.text(markup.slice(from, to));
      if (this.#weight > this.#allowance.bytes) this.end();
      from = to;
    }
  }

  page(source: Source, start: number, end: number): void {
    const at = Math.max(start, Math.min(end, source.isPage && this.#region ? this.#region.end : end));
    if (at > start) this.#cutter.page(source, start, at);
    if (at < end || this.#weight > this.#allowance.bytes) this.end();
    if (at < end) this.#cutter.page(source, at, end);
  }

  end(): void {
    this.#cutter.cut();
  }

  get #weight(): number {
    return this.#held.size + this.#tags * BYTES_PER_TAG;
  }
}

function read(texts: readonly Text[]): Omit<Rest, 'isCut'> {
  const rest = { text: '', holdsRawBytes: false };
  let run: PageText[] = [];
  const endRun = () => {
    if (run.length === 0) return;
    const bytes = concat(run.map(({ source, start, end }) => source.slice(start, end)));
    const { text, holdsRawBytes } = readKeepingBytes(
      new Source(bytes, bytes, 0, run[run.length - 1].source.codec),
      0,
      bytes.length,
    );
    rest.text += text;
    rest.holdsRawBytes ||= holdsRawBytes;
    run = [];
  };
  for (const text of texts) {
    if (typeof text === 'string' || text.start !== run.at(-1)?.end) endRun();
    if (typeof text === 'string') rest.text += text;
    else run.push(text);
  }
  endRun();
  return rest;
}
