// Node's module hooks for users' configs and plugins. They leave alone every module that those don't import.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { compile, isCompiled, resolveLikeTypeScript } from './compile.js';
import { isInstalled, ownEntry, readEntrySpecifier } from './specifiers.js';

export const address = import.meta.url;

/** The URL of each module reached from a config or a plugin -> the reload that it belongs to. */
const generations = new Map<string, number>();
let reports: MessagePort;

export const initialize: InitializeHook<MessagePort> = (port) => {
  reports = port;
};

export const resolve: ResolveHook = async (specifier, context, next) => {
  const { parentURL = '' } = context;
  const entry = readEntrySpecifier(specifier);
  if (entry) return adopt(entry.url, entry.generation);
  const generation = generations.get(parentURL);
  if (generation === undefined) return next(specifier, context);
  const own = ownEntry(specifier);
  if (own) return { url: pathToFileURL(own).href, shortCircuit: true };
  try {
    const found = await next(specifier, context);
    return found.url.startsWith('file:') ? adopt(found.url, generation) : found;
  } catch (error) {
    const path = await resolveLikeTypeScript(specifier, fileURLToPath(parentURL));
    if (path) return adopt(pathToFileURL(path).href, generation);
    if (specifier.startsWith('.')) reportMissing(new URL(specifier, parentURL).href);
    throw error;
  }
};

export const load: LoadHook = async (url, context, next) => {
  const path = generations.has(url) && fileURLToPath(url);
  const source = path && isCompiled(path, context.importAttributes) && (await compile(path));
  return source ? { format: 'module', source, shortCircuit: true } : next(url, context);
};

function adopt(href: string, generation: number) {
  const url = new URL(href);
  if (!isInstalled(fileURLToPath(url))) {
    reports.postMessage(href);
    // Node never forgets a module, so a reload needs a new address. The first load shares the application's modules.
    if (generation > 0) url.searchParams.set('reload', String(generation));
  }
  generations.set(url.href, generation);
  return { url: url.href, shortCircuit: true };
}

/** So that `--watch` sees the file when it is written. */
function reportMissing(href: string): void {
  const stem = href.replace(/\.js$/, '');
  for (const each of [href, `${stem}.ts`, `${stem}.js`]) reports.postMessage(each);
}
