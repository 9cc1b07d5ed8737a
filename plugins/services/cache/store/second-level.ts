import { digest } from '../../digest.js';
import { SharedMarks } from '../labels/shared-marks.js';
import { entryText, parseEntry, type StoredEntry } from './entry.js';
import type { SharedStore } from './shared-store.js';

/** The entries in the shared store, and the marks of their labels. */
export class SecondLevel {
  readonly marks: SharedMarks;

  constructor(private readonly store: SharedStore) {
    this.marks = new SharedMarks(store);
  }

  /** Also brings the marks of `ids` and of the entry up to date, unless they were read after `turn`. */
  async read(key: string, ids: readonly string[], turn: number): Promise<StoredEntry | undefined> {
    const [answer] = await Promise.all([
      digest(key).then((name) => this.store.read(name)),
      this.marks.refresh(ids, turn),
    ]);
    const entry = parseEntry(answer?.text);
    if (entry) await this.marks.refresh(Object.keys(entry.marks), turn);
    // Without its marks, nothing says that it still holds.
    return this.store.isOut ? undefined : entry;
  }

  /** Throws only if JSON can't hold the value. */
  async write(key: string, entry: StoredEntry, lifetime: number): Promise<void> {
    if (lifetime <= 0) return;
    const aliasOf = async (label: string) => [label, await this.marks.aliasOf(label)] as const;
    const text = entryText(entry, new Map(await Promise.all(entry.labels.map(aliasOf))));
    await this.store.write(await digest(key), text, lifetime);
  }
}
