import { LESS_THAN } from '../../source/bytes.js';
import type { CallbackMarkers } from '../callback-markers.js';
import { HOLD, type RestRequest, sizeOf, type Text } from '../leaves.js';
import type { Ledger } from '../ledger.js';
import { cut, type Part, type PartList } from '../part-list.js';
import { Head } from './head.js';
import { type DeferOptions, Patches } from './patches.js';
import { Rest } from './rest.js';

/** Each rest rereads all the output of the rests nested in it, so their number is bounded. */
const MAX_RESTS = 6;
/** Longer text is read in slices, so that the flow can pause, and so that little is read past a limit. */
const SLICE_LENGTH = 64 * 1024;

export interface HoldOptions {
  readonly holdsHead?: boolean;
  readonly defer?: DeferOptions;
}

/**
 * The holds behind the cursor that wait for an HTML tag in later text. While a rest is open, only the innermost rest
 * reads that text. The other holds read that rest's output once it is closed.
 */
export class Holds {
  readonly head: Head | undefined;
  readonly patches: Patches | undefined;
  readonly #list: PartList;
  readonly #ledger: Ledger;
  readonly #rests: Rest[] = [];
  /** The cursor has reached the end of the innermost rest's region. */
  #isRegionOver = false;

  constructor(list: PartList, ledger: Ledger, { holdsHead, defer }: HoldOptions) {
    this.#list = list;
    this.#ledger = ledger;
    this.head = holdsHead ? new Head(list, ledger) : undefined;
    this.patches = defer && new Patches(list, ledger, defer);
  }

  /** Whether any text at the cursor would be held. */
  get isHolding(): boolean {
    return this.hasRest || this.head?.end !== undefined;
  }

  get readsText(): boolean {
    return this.hasRest || this.head !== undefined || this.patches !== undefined;
  }

  get hasRest(): boolean {
    return this.#rests.length > 0;
  }

  get isRestOver(): boolean {
    return this.#isRegionOver || this.#rests.at(-1)?.isOver === true;
  }

  /** Moves the cursor past the text in `part`, or past its first slice. Returns the size of the text that was read. */
  read(part: Part, whole: Text): number {
    const list = this.#list;
    const rest = this.#rests.at(-1);
    const length = Math.min(sliceLength(whole), rest?.lengthInRegion(whole) ?? Number.POSITIVE_INFINITY);
    this.#isRegionOver = length === 0;
    if (length === 0) return 0;
    if (length < sizeOf(whole)) list.split(part, cut(whole, length));
    const text = part.content as Text;
    list.cursor = part.next;
    if (rest) rest.read(text);
    else {
      this.head?.read(text);
      this.patches?.read(text);
    }
    return length;
  }

  /** Opens a rest in place of the part at the cursor. */
  openRest(part: Part, request: RestRequest): void {
    const list = this.#list;
    const route = { ...part.route, isForHead: false };
    if (this.#rests.length >= MAX_RESTS || this.#ledger.isOverworked) {
      list.replace(part, [request.rewrite({ text: '', hasRawBytes: false, isCut: true })], route);
      return;
    }
    const allowance = this.#rests[0]?.allowance ?? { bytes: this.#ledger.limits.valueBytes };
    this.#rests.push(new Rest(list, list.insert(HOLD, part, route), request, allowance));
    list.remove(part);
  }

  closeRest(markers: CallbackMarkers): void {
    this.#isRegionOver = false;
    this.#rests.pop()?.close(this.#ledger, markers);
  }

  /** Call this when the whole flow has been read. */
  end(): void {
    this.head?.release();
    this.patches?.end();
  }
}

/** A slice ends before a `<`, and so never inside a character. */
function sliceLength(text: Text): number {
  const size = sizeOf(text);
  if (size <= SLICE_LENGTH) return size;
  const found =
    typeof text === 'string'
      ? text.indexOf('<', SLICE_LENGTH)
      : text.source.view
          .subarray(text.start - text.source.base, text.end - text.source.base)
          .indexOf(LESS_THAN, SLICE_LENGTH);
  return found < 0 ? size : found;
}
