import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { compile, isCompiled, resolveLikeTypeScript } from './compile.js';
import { isInstalled, ownEntry, readEntrySpecifier } from './specifiers.js';

interface Resolved {
  url: string;
}

/** What the module hooks decide. Any module that no config or plugin imports is left to Node. */
export class UserModules {
  /** The URL of each module reached from a config or a plugin -> the reload that it belongs to. */
  readonly #generations = new Map<string, number>();
  readonly #reports: MessagePort;

  /** `reports` is told the URL of each of the user's files. */
  constructor(reports: MessagePort) {
    this.#reports = reports;
  }

  /** The answers that come before Node's. */
  claim(specifier: string, parent = '') {
    const entry = readEntrySpecifier(specifier);
    if (entry) return this.#adopt(entry.url, entry.generation);
    const own = this.#generations.has(parent) && ownEntry(specifier);
    return own ? { url: pathToFileURL(own).href, shortCircuit: true } : undefined;
  }

  follow(found: Resolved, parent = ''): Resolved {
    const generation = this.#generations.get(parent);
    return generation !== undefined && found.url.startsWith('file:') ? this.#adopt(found.url, generation) : found;
  }

  /** Looks further for what Node didn't find, or throws its error again. */
  recover(error: unknown, specifier: string, parent = ''): Resolved {
    const generation = this.#generations.get(parent);
    if (generation === undefined) throw error;
    const path = resolveLikeTypeScript(specifier, fileURLToPath(parent));
    if (path) return this.#adopt(pathToFileURL(path).href, generation);
    if (specifier.startsWith('.')) {
      // So that --watch sees the file when it is written.
      const { href } = new URL(specifier, parent);
      for (const ending of ['', '.ts', '.js']) this.#reports.postMessage(href.replace(/\.js$/, '') + ending);
    }
    throw error;
  }

  load(url: string, attributes: { type?: string } = {}) {
    const path = this.#generations.has(url) && fileURLToPath(url);
    const report = (read: string) => this.#reports.postMessage(pathToFileURL(read).href);
    const source = path && isCompiled(path, attributes) && compile(path, report);
    return source ? ({ format: 'module', source, shortCircuit: true } as const) : undefined;
  }

  #adopt(href: string, generation: number) {
    const url = new URL(href);
    if (!isInstalled(fileURLToPath(url))) {
      this.#reports.postMessage(href);
      // Node never forgets a module, so a reload needs a new address. The first load shares the application's modules.
      if (generation > 0) url.searchParams.set('reload', String(generation));
    }
    this.#generations.set(url.href, generation);
    return { url: url.href, shortCircuit: true };
  }
}
