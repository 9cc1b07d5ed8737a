import { LANDMARK } from '../../scan/elements/elements.js';
import type { Stretch } from '../../scan/tokens/setting.js';
import { concat } from '../../source/bytes.js';
import { readKeepingBytes } from '../../source/raw-bytes.js';
import { Source } from '../../source/source.js';
import type { PageText, Rest, Text, Writer } from '../leaves.js';
import { Cutter } from './cutter.js';
import { HeldText } from './held-text.js';

/** Holds output up to the end of a region, or of the `article`, `main` or `body` in which it starts. */
export class RestHolder implements Writer {
  readonly #held = new HeldText();
  readonly #cutter: Cutter;
  readonly #region: Stretch | undefined;
  readonly #maxBytes: number;

  /** `onEnd` gives what gets the output after that. */
  constructor(region: Stretch | undefined, maxBytes: number, onEnd: (rest: Rest) => Writer) {
    this.#region = region;
    this.#maxBytes = maxBytes;
    const opened = new Map<string, number>();
    this.#cutter = new Cutter({
      before: this.#held,
      isCut({ element: { name, flags } }, isEndTag) {
        if (!(flags & LANDMARK)) return false;
        const count = (opened.get(name) ?? 0) + (isEndTag ? -1 : 1);
        opened.set(name, count);
        return count < 0;
      },
      onCut: () => onEnd({ ...read(this.#held.texts), isCut: this.#held.size > maxBytes }),
    });
  }

  text(markup: string): void {
    this.#cutter.text(markup);
    if (this.#held.size > this.#maxBytes) this.end();
  }

  page(source: Source, start: number, end: number): void {
    const at = Math.max(start, Math.min(end, source.isPage && this.#region ? this.#region.end : end));
    if (at > start) this.#cutter.page(source, start, at);
    // A chunk may end inside a character, and a tag never does.
    if (at < end || (this.#held.size > this.#maxBytes && source.view[at - 1 - source.base] < 0x80)) this.end();
    if (at < end) this.#cutter.page(source, at, end);
  }

  end(): void {
    this.#cutter.cut();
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
