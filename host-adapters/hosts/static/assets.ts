import type { Engine } from '../../../core/index.js';
import { assetsOf } from '../../../core/internal.js';

/** The plugins' assets as files of a site that is served at `base`, which ends in a slash. */
export class StaticAssets {
  /** Each `path` is from the output folder, with forward slashes. */
  readonly files: readonly { path: string; type: string; bytes: Uint8Array }[];
  readonly #folder: string;

  constructor(engine: Engine, base: string) {
    const { prefix, files } = assetsOf(engine);
    // For the sake of its actions, the engine's prefix may hold the base already.
    this.#folder = prefix.slice(prefix.startsWith(base) ? base.length : 1);
    this.files = files.map((file) => ({ ...file, path: this.#folder + file.path }));
  }

  /** What the links in a page start with, given the page's way to the output folder. */
  prefixFrom(root: string): string {
    return root + this.#folder;
  }
}
