import { ProcessLog } from './process-log.js';
import type { Marks, SharedMarks } from './shared-marks.js';

/** These are the labels of a lookup. `ids` are their names in the shared store, if there is one. */
export interface Labelled {
  labels: readonly string[];
  ids: readonly string[];
}

/** A stamp records the state of some labels just before a load or a read began. */
export interface Stamp {
  labels: readonly string[];
  tick: number;
  sequence: number;
  marks: Marks;
}

/** Tells whether something has been invalidated since it was stamped, in this process or on another server. */
export class Labels {
  readonly #log: ProcessLog;

  constructor(
    namespace: string,
    private readonly marks: SharedMarks | undefined,
  ) {
    this.#log = new ProcessLog(namespace);
  }

  stamp({ labels, ids }: Labelled): Stamp {
    const marks = Object.fromEntries(ids.map((id) => [id, this.marks?.markOf(id) ?? '']));
    return { labels, tick: this.#log.tick, sequence: this.marks?.sequence ?? 0, marks };
  }

  /**
   * Returns the stamp with the labels that a load has turned out to have. Returns undefined if one of those labels may
   * have been invalidated during the load.
   */
  async extend(stamp: Stamp, labels: readonly string[]): Promise<Stamp | undefined> {
    const { marks } = this;
    const added = labels.filter((label) => !stamp.labels.includes(label));
    const ids = marks ? await Promise.all(added.map((label) => marks.idOf(label))) : [];
    await marks?.refresh(ids);
    if (ids.some((id) => marks?.mayHaveChangedSince(id, stamp.sequence))) return undefined;
    const current = this.stamp({ labels: added, ids });
    return { ...stamp, labels: [...stamp.labels, ...added], marks: { ...current.marks, ...stamp.marks } };
  }

  /**
   * Returns whether no label has been invalidated since the stamp. The lookup's labels count too, since a value may be
   * older than its labels, as entries of format 1 are.
   */
  isValid({ labels, tick, marks }: Stamp, lookup: Labelled): boolean {
    if (this.#log.hasAnySince(tick, labels) || this.#log.hasAnySince(tick, lookup.labels)) return false;
    const isUnchanged = (id: string) => (marks[id] ?? '') === this.marks?.markOf(id);
    return !this.marks || (lookup.ids.every(isUnchanged) && Object.keys(marks).every(isUnchanged));
  }

  /** Invalidates a label, and rejects if that could not be written to the shared store. */
  async invalidate(label: string): Promise<void> {
    this.#log.add(label);
    if (!this.marks) return;
    this.#log.add(await this.marks.aliasOf(label));
    await this.marks.renew(await this.marks.idOf(label));
  }
}
