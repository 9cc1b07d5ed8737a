import { existsSync, type FSWatcher, readdirSync, realpathSync, statSync, watch } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { messageOf } from '../../../../core/common/message-of.js';
import { isWithin, realLocation } from '../../../shared/disk/files.js';
import { printError } from '../printing/terminal.js';

interface Paths {
  files?: readonly string[];
  /** Folders to watch recursively. */
  folders?: readonly string[];
  /** A folder to ignore, because the command itself writes to it. */
  except?: string;
}

/** Changes are debounced, because one save in an editor causes several file events. */
const DEBOUNCE_MILLISECONDS = 50;
const EDITOR_FILE = /^\.#|^\.git$|~$|\.sw[a-p]$|^4913$/;

/**
 * Calls `onChange` after files change, one call at a time. It watches folders rather than files, because editors save
 * by replacing a file, and a watch on the old file misses later changes. Each folder gets its own watcher, because the
 * recursive `fs.watch` on Linux has the same problem.
 */
export class Watcher {
  readonly #paths: () => Paths;
  readonly #onChange: () => Promise<void>;
  #watchers: FSWatcher[] = [];
  #timer: NodeJS.Timeout | undefined;
  #running = Promise.resolve();
  #isQueued = false;
  #isClosed = false;

  /** `onChange` must not reject. */
  constructor(paths: () => Paths, onChange: () => Promise<void>) {
    this.#paths = paths;
    this.#onChange = onChange;
    this.refresh();
  }

  /** Reads the paths again and replaces the watchers. */
  refresh(): void {
    if (this.#isClosed) return;
    const { files = [], folders = [], except } = this.#paths();
    const names = new Map<string, Set<string>>();
    const trees = new Set<string>();
    const addFile = (path: string) => {
      if (!existsSync(dirname(path))) addFile(dirname(path));
      else names.set(dirname(path), (names.get(dirname(path)) ?? new Set()).add(basename(path)));
    };
    for (const path of [...files, ...folders]) addFile(resolve(path));
    for (const folder of folders) collect(folder, trees, addFile);
    const ignored = except === undefined ? undefined : realLocation(except);
    for (const tree of trees) if (ignored && isWithin(ignored, tree)) trees.delete(tree);
    const isInTree = (folder: string, name: string) =>
      trees.has(folder) && !EDITOR_FILE.test(name) && join(folder, name) !== ignored;
    const former = this.#watchers;
    this.#watchers = [...new Set([...names.keys(), ...trees])].flatMap((folder) =>
      this.#watch(folder, (name) => isInTree(folder, name) || names.get(folder)?.has(name)),
    );
    for (const watcher of former) watcher.close();
  }

  /** Acts as if a file had changed. */
  trigger(): void {
    if (this.#isQueued) return;
    this.#isQueued = true;
    this.#running = this.#running.then(() => {
      this.#isQueued = false;
      this.refresh();
      return this.#isClosed ? undefined : this.#onChange();
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    for (const watcher of this.#watchers) watcher.close();
    await this.#running;
  }

  #watch(folder: string, isRelevant: (name: string) => unknown): FSWatcher[] {
    try {
      const watcher = watch(folder, (_event, name) => {
        if (name !== null && !isRelevant(name)) return;
        clearTimeout(this.#timer);
        this.#timer = setTimeout(() => this.trigger(), DEBOUNCE_MILLISECONDS);
      });
      return [watcher.on('error', () => this.trigger())];
    } catch (error) {
      if (existsSync(folder)) printError(`Can't watch ${folder}: ${messageOf(error)}`);
      return [];
    }
  }
}

function collect(path: string, trees: Set<string>, addFile: (path: string) => void): void {
  try {
    const real = realpathSync(path);
    if (!statSync(real).isDirectory()) addFile(real);
    else if (!trees.has(real)) {
      trees.add(real);
      for (const entry of readdirSync(real, { withFileTypes: true })) {
        const isSkipped = entry.isFile() || entry.name === 'node_modules' || entry.name === '.git';
        if (!isSkipped) collect(join(real, entry.name), trees, addFile);
      }
    }
  } catch {
    // The path has just been deleted, and the watcher of its parent folder reports that.
  }
}
