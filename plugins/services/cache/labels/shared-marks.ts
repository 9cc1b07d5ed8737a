import { LRUCache } from 'lru-cache';
import { digest } from '../../digest.js';
import { orAgain, SharedWork } from '../shared-work.js';
import { PROBE_INTERVAL, type SharedStore } from '../store/shared-store.js';

/** The id of a label -> its mark, which is empty until the label is first invalidated. */
export type Marks = Readonly<Record<string, string>>;

/** When a read of a mark began: by the clock, and in the order of this server's reads and writes. */
interface Moment {
  at: number;
  turn: number;
}

interface Known extends Moment {
  mark: string;
  /** The turn in which this server first learnt of that mark. */
  since: number;
}

/** An invalidation that the store doesn't have yet, with a mark for this server alone. */
interface Unsent {
  mark: string;
  triedAt: number;
  retry?: ReturnType<typeof setTimeout>;
}

/** Milliseconds for which a mark is trusted. With the store's own delay, this keeps the promise of 2 seconds. */
const TRUSTED = 1000;
const MAX_LABELS = 50_000;
const MARK = /^[\da-f-]{36}$/;

/** Starts a label that stands for another, of which only the id is known. */
const ALIAS = 'tagloom:label:';

const nameOf = (id: string) => `label:${id}`;

/**
 * Each invalidation gives its label a new random mark in the store. A value holds while its labels have the marks that
 * they had before its load began. So no clocks are compared, and the store needs nothing but `get` and `set`.
 */
export class SharedMarks {
  readonly #ids = new LRUCache<string, string>({ maxSize: 1 << 22, sizeCalculation: (_, label) => 64 + label.length });
  readonly #known = new LRUCache<string, Known>({ maxSize: MAX_LABELS, sizeCalculation: () => 1 });
  readonly #reads = new Map<string, Moment & { work: SharedWork<void> }>();
  readonly #unsent = new Map<string, Unsent>();
  #turn = 0;

  constructor(private readonly shared: SharedStore) {}

  get turn(): number {
    return this.#turn;
  }

  /** A label may be a URL with a secret, so the store gets its hash. */
  async idOf(label: string): Promise<string> {
    if (label.startsWith(ALIAS)) return label.slice(ALIAS.length);
    const id = this.#ids.get(label) ?? (await digest(label));
    this.#ids.set(label, id);
    return id;
  }

  /** What `Html` that has been in the store has in place of a label. */
  async aliasOf(label: string): Promise<string> {
    return ALIAS + (await this.idOf(label));
  }

  /** Whether a label may have been invalidated after `turn`, as far as this server has heard. */
  mayHaveChangedSince(id: string, turn: number): boolean {
    const known = this.#known.get(id);
    return known !== undefined && known.mark !== '' && known.since > turn;
  }

  /** A mark that is unknown or unsent equals none in the store. */
  markOf(id: string): string {
    return (this.#known.get(id)?.mark ?? '?') + (this.#unsent.get(id)?.mark ?? '');
  }

  /** Reads the marks that are no longer trusted, or were last read up to `turn`. */
  async refresh(ids: readonly string[], turn = 0): Promise<void> {
    const serves = (read: Moment | undefined) => !!read && read.turn > turn && Math.abs(Date.now() - read.at) < TRUSTED;
    const learn = (id: string): Promise<void> => {
      const running = this.#reads.get(id);
      return orAgain((running && serves(running) && !running.work.aborted ? running.work : this.#read(id)).result, () =>
        learn(id),
      );
    };
    await Promise.all([...new Set(ids)].filter((id) => !serves(this.#known.get(id))).map(learn));
  }

  /** Rejects if the store doesn't take the new mark, and then tries again until it does. */
  async renew(id: string): Promise<void> {
    clearTimeout(this.#unsent.get(id)?.retry);
    await this.#send(id, { mark: `+${crypto.randomUUID()}`, triedAt: 0 });
  }

  dispose(): void {
    for (const { retry } of this.#unsent.values()) clearTimeout(retry);
  }

  async #send(id: string, unsent: Unsent): Promise<void> {
    this.#unsent.set(id, unsent);
    const isLatest = () => this.#unsent.get(id) === unsent;
    const at = Date.now();
    unsent.triedAt = at;
    let mark = '';
    // Each try has a new mark: one that came back would revive the values that were loaded under it.
    const newMark = () => {
      mark = crypto.randomUUID();
      return mark;
    };
    try {
      await this.shared.insist(nameOf(id), newMark, Infinity);
    } catch (error) {
      if (isLatest()) unsent.retry = setTimeout(() => this.#send(id, unsent).catch(() => {}), PROBE_INTERVAL).unref?.();
      throw error;
    }
    this.#known.set(id, { at, turn: ++this.#turn, mark, since: this.#turn });
    if (isLatest()) this.#unsent.delete(id);
  }

  #read(id: string): SharedWork<void> {
    const moment = { at: Date.now(), turn: ++this.#turn };
    const work = new SharedWork(async () => {
      const answer = await this.shared.read(nameOf(id));
      if (this.#reads.get(id)?.turn === moment.turn) this.#reads.delete(id);
      const known = this.#known.get(id);
      if (!answer || (known && known.turn > moment.turn)) return;
      // On an edge runtime, the timer for the next try has ended with its request.
      const unsent = this.#unsent.get(id);
      if (unsent && moment.at - unsent.triedAt > 2 * PROBE_INTERVAL) return this.#send(id, unsent).catch(() => {});
      const mark = typeof answer.text === 'string' && MARK.test(answer.text) ? answer.text : '';
      const since = known?.mark === mark ? known.since : ++this.#turn;
      if (mark || !known?.mark) return void this.#known.set(id, { ...moment, mark, since });
      // The store has lost the mark, which would revive the values from before the label's first invalidation.
      this.#known.set(id, { ...known, ...moment });
      if (!unsent) await this.renew(id).catch(() => {});
    });
    this.#reads.set(id, { ...moment, work });
    return work;
  }
}
