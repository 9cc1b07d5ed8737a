import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { compile, isCompiled, resolveLikeTypeScript } from './compile.js';
import { isInstalled, ownEntry, readEntrySpecifier } from './specifiers.js';

interface Resolved {
  url: string;
}

/** The logic of the module hooks. Any module that no config or plugin imports is left to Node. */
export class UserModules {
  /** Maps the URL of each module reached from a config or a plugin to the number of the reload that imported it. */
  readonly #generations = new Map<string, number>();
  readonly #reports: MessagePort;

  /** The URL of each of the user's files is posted to `reports`. */
  constructor(reports: MessagePort) {
    this.#reports = reports;
  }

  /** Resolves the specifiers that bypass Node's resolver: entry specifiers, and `tagloom` in a tracked module. */
  resolveFirst(specifier: string, parent = '') {
    const entry = readEntrySpecifier(specifier);
    if (entry) return this.#track(entry.url, entry.generation);
    const own = this.#generations.has(parent) && ownEntry(specifier);
    return own ? { url: pathToFileURL(own).href, shortCircuit: true } : undefined;
  }

  /** Tracks a file that Node has resolved, if the module that imports it is tracked. */
  trackImport(found: Resolved, parent = ''): Resolved {
    const generation = this.#generations.get(parent);
    return generation !== undefined && found.url.startsWith('file:') ? this.#track(found.url, generation) : found;
  }

  /** Tries TypeScript's rules on a specifier that Node couldn't resolve, and rethrows Node's error if they fail too. */
  resolveFallback(error: unknown, specifier: string, parent = ''): Resolved {
    const generation = this.#generations.get(parent);
    if (generation === undefined) throw error;
    const path = resolveLikeTypeScript(specifier, fileURLToPath(parent));
    if (path) return this.#track(pathToFileURL(path).href, generation);
    if (specifier.startsWith('.')) {
      // The missing file is reported too, so that --watch notices when it is created.
      const { href } = new URL(specifier, parent);
      for (const extension of ['', '.ts', '.js']) this.#reports.postMessage(href.replace(/\.js$/, '') + extension);
    }
    throw error;
  }

  load(url: string, attributes: { type?: string } = {}) {
    const path = this.#generations.has(url) && fileURLToPath(url);
    const report = (read: string) => this.#reports.postMessage(pathToFileURL(read).href);
    const source = path && isCompiled(path, attributes) && compile(path, report);
    return source ? ({ format: 'module', source, shortCircuit: true } as const) : undefined;
  }

  #track(href: string, generation: number) {
    const url = new URL(href);
    if (!isInstalled(fileURLToPath(url))) {
      this.#reports.postMessage(href);
      // Node never evicts an ES module from its cache, so a reload needs a new URL. The first load keeps the plain URL,
      // so that it shares modules with the application.
      if (generation > 0) url.searchParams.set('reload', String(generation));
    }
    this.#generations.set(url.href, generation);
    return { url: url.href, shortCircuit: true };
  }
}
