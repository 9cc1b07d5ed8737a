import type { Engine } from '../../../core/index.js';
import { assetsOf } from '../../../core/internal.js';

/** The plugins' assets as files of a site that is served at `base`, which ends in a slash. */
export class StaticAssets {
  /** Each `path` is relative to the output folder, with forward slashes. */
  readonly files: readonly { path: string; type: string; bytes: Uint8Array }[];
  readonly #folder: string;

  constructor(engine: Engine, base: string) {
    const { prefix, files } = assetsOf(engine);
    // The engine's prefix may already include the base, because its actions need that.
    this.#folder = prefix.slice(prefix.startsWith(base) ? base.length : 1);
    this.files = files.map((file) => ({ ...file, path: this.#folder + file.path }));
  }

  /** Returns the prefix of a page's asset links. `root` is the URL of the output folder, as the page refers to it. */
  prefixFrom(root: string): string {
    return root + this.#folder;
  }
}
