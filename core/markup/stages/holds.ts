import type { Stretch } from '../../scan/tokens/setting.js';
import type { Source } from '../../source/source.js';
import type { Rest, Writer } from '../leaves.js';
import { HeadHolder } from './head-holder.js';
import { type Allowance, RestHolder } from './rest-holder.js';

/** Each reads all that the next one writes, so their number is bounded. */
const MAX_RESTS = 6;

/** The holds that tags have put on the output. It goes to the newest, or straight on if there is none. */
export class Holds implements Writer {
  readonly #head: HeadHolder | undefined;
  readonly #last: Writer;
  readonly #rests: RestHolder[] = [];
  readonly #restBytes: number;
  #allowance: Allowance | undefined;
  #first: Writer;

  constructor(writer: Writer, maxBytes: number, restBytes: number, holdsHead: boolean) {
    this.#head = holdsHead ? new HeadHolder(writer, maxBytes) : undefined;
    this.#last = this.#head ?? writer;
    this.#first = this.#last;
    this.#restBytes = restBytes;
  }

  get isHolding(): boolean {
    return this.#rests.length > 0 || this.head !== undefined;
  }

  get head(): Writer | undefined {
    return this.#head?.head;
  }

  text(markup: string): void {
    this.#first.text(markup);
  }

  page(source: Source, start: number, end: number): void {
    this.#first.page(source, start, end);
  }

  holdRest(region: Stretch | undefined, onEnd: (rest: Rest) => void): void {
    if (this.#rests.length >= MAX_RESTS) {
      onEnd({ text: '', holdsRawBytes: false, isCut: true });
      return;
    }
    if (this.#rests.length === 0 || !this.#allowance) this.#allowance = { bytes: this.#restBytes };
    const holder = new RestHolder(region, this.#allowance, (rest) => {
      this.#rests.pop();
      this.#first = this.#rests.at(-1) ?? this.#last;
      onEnd(rest);
      return this;
    });
    this.#rests.push(holder);
    this.#first = holder;
  }

  end(): void {
    while (this.#rests.length > 0) this.#rests[this.#rests.length - 1].end();
    this.#head?.end();
  }
}
