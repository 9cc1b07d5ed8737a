import { digest } from '../../digest.js';
import { SharedMarks } from '../labels/shared-marks.js';
import { entryText, parseEntry, type StoredEntry } from './entry.js';
import type { SharedStore } from './shared-store.js';

/** Reads and writes the entries in the shared store, and holds the marks of their labels. */
export class SecondLevel {
  readonly marks: SharedMarks;

  constructor(private readonly store: SharedStore) {
    this.marks = new SharedMarks(store);
  }

  /** Reads an entry, and refreshes the marks of `ids` and of the entry unless they were read after `sequence`. */
  async read(key: string, ids: readonly string[], sequence: number): Promise<StoredEntry | undefined> {
    const [answer] = await Promise.all([
      digest(key).then((name) => this.store.read(name)),
      this.marks.refresh(ids, sequence),
    ]);
    const entry = parseEntry(answer?.text);
    if (entry) await this.marks.refresh(Object.keys(entry.marks), sequence);
    // If the store is down, the entry's marks can't be checked, so the entry may be invalid.
    return this.store.isDown ? undefined : entry;
  }

  /** Writes an entry. Throws only if JSON can't hold the value. */
  async write(key: string, entry: StoredEntry, lifetime: number): Promise<void> {
    if (lifetime <= 0) return;
    const aliasOf = async (label: string) => [label, await this.marks.aliasOf(label)] as const;
    const text = entryText(entry, new Map(await Promise.all(entry.labels.map(aliasOf))));
    await this.store.write(await digest(key), text, lifetime);
  }
}
