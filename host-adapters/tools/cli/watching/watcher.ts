import { existsSync, type FSWatcher, readdirSync, realpathSync, statSync, watch } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { messageOf } from '../../../../core/common/message-of.js';
import { isWithin, realLocation } from '../../../shared/disk/files.js';
import { complain } from '../printing/terminal.js';

interface Paths {
  files?: readonly string[];
  /** Each with all that is beneath it. */
  folders?: readonly string[];
  /** A folder that the command itself writes to. */
  except?: string;
}

/** An editor saves in several steps. */
const QUIET_MILLISECONDS = 50;
const EDITOR_FILE = /^\.#|^\.git$|~$|\.sw[a-p]$|^4913$/;

/**
 * Calls `onChange` after files change, one call at a time. It watches folders, never files, since an editor saves by
 * replacing the file; and each folder by itself, since the recursive `fs.watch` of Linux has the same blind spot.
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

  /** Asks for the paths again. */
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

  #watch(folder: string, matters: (name: string) => unknown): FSWatcher[] {
    try {
      const watcher = watch(folder, (_event, name) => {
        if (name !== null && !matters(name)) return;
        clearTimeout(this.#timer);
        this.#timer = setTimeout(() => this.trigger(), QUIET_MILLISECONDS);
      });
      return [watcher.on('error', () => this.trigger())];
    } catch (error) {
      if (existsSync(folder)) complain(`Can't watch ${folder}: ${messageOf(error)}`);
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
    // It has just gone, which its parent's watcher reports.
  }
}
