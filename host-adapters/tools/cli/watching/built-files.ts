import { rmdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isPage } from '../../../shared/disk/files.js';

/** Which files a watching build has written, so that the next one does only what has changed since. */
export class BuiltFiles {
  readonly #input: string;
  readonly #output: string;
  readonly #built = new Map<string, string | undefined>();
  readonly #building = new Map<string, string | undefined>();

  constructor(input: string, output: string) {
    this.#input = input;
    this.#output = output;
  }

  /** Whether the running build should take this path. A folder is always entered. */
  isChanged(path: string): boolean {
    const stamp = stampOf(join(this.#input, path));
    if (stamp === undefined) return true;
    if (stamp === this.#built.get(path) && stampOf(join(this.#output, path))) return false;
    this.#building.set(path, stamp);
    return true;
  }

  /** The running build has written all that it took. */
  commit(): void {
    for (const [path, stamp] of this.#building) this.#built.set(path, stamp);
  }

  discard(): void {
    this.#building.clear();
  }

  forgetPages(): void {
    for (const path of this.#built.keys()) if (isPage(path)) this.#built.set(path, undefined);
  }

  /** Removes what was built from files that have gone, and the folders that this empties. */
  removeDeleted(): void {
    for (const path of this.#built.keys()) {
      if (stampOf(join(this.#input, path))) continue;
      this.#built.delete(path);
      try {
        rmSync(join(this.#output, path));
        for (let at = dirname(path); at !== '.'; at = dirname(at)) rmdirSync(join(this.#output, at));
      } catch {
        // The folder holds other files.
      }
    }
  }
}

/** Undefined for anything but a file. */
function stampOf(path: string): string | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : undefined;
  } catch {
    return undefined;
  }
}
