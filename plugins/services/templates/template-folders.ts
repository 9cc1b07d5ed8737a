import { readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { EditorError } from '../../../core/index.js';
import type { TemplateFile } from '../../../core/tags/index.js';
import { decodeFile } from '../decode.js';

const MAX_BYTES = 8 * 1024 * 1024;
/**
 * File timestamps are coarse, so a file newer than this is not cached: it could change again and keep its timestamps.
 */
const SETTLE_MILLISECONDS = 2000;

/** Finds and reads template files. It is synchronous, so that the tags in an include start in document order. */
export class TemplateFolders {
  readonly roots: readonly string[];
  readonly #files = new Map<string, { stamp: string; file: TemplateFile }>();

  constructor(roots: readonly (string | URL)[]) {
    this.roots = roots.map((root) => (typeof root === 'string' ? resolve(root) : fileURLToPath(root)));
    const missing = this.roots.find((root) => !statSync(root, { throwIfNoEntry: false })?.isDirectory());
    if (missing) throw new TypeError(`The template folder ${missing} doesn't exist. Create it, or correct roots.`);
  }

  /** Reads a file from the first root that has it. `segments` is a relative path that holds no `..`. */
  read(segments: readonly string[]): TemplateFile | undefined {
    const roots = this.roots.flatMap((root) => realPath(root) ?? []);
    for (const root of roots) {
      const path = realPath(join(root, ...segments));
      const stats = path ? statSync(path) : undefined;
      if (!path || !stats?.isFile()) continue;
      const containingRoot = roots.find((each) => path.startsWith(each.endsWith(sep) ? each : each + sep));
      if (!containingRoot)
        throw new EditorError(
          `can't read "${segments.join('/')}", which links to a file outside the template folders.`,
        );
      return this.#contents(path, relative(containingRoot, path).replaceAll(sep, '/'), stats);
    }
    return undefined;
  }

  #contents(path: string, name: string, { size, mtimeMs, ctimeMs, ino }: Stats): TemplateFile {
    const stamp = `${size} ${mtimeMs} ${ctimeMs} ${ino}`;
    const cached = this.#files.get(path);
    if (cached?.stamp === stamp) return cached.file;
    if (size > MAX_BYTES) throw new EditorError(`can't read "${name}", which is larger than 8 MiB. Split it.`);
    const file = { name, source: decodeFile(readFileSync(path), `can't read "${name}": it`) };
    if (Date.now() - ctimeMs > SETTLE_MILLISECONDS) this.#files.set(path, { stamp, file });
    return file;
  }
}

function realPath(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}
