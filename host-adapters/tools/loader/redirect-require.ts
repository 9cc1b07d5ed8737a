// Node 20 has no public hook for `require`. A CommonJS config or plugin must still get the running copy of `tagloom`,
// even if its project has none installed, and a reload must read its files again. This file therefore wraps
// `Module.prototype.require`, but only when one of those two cases applies.
import Module, { createRequire } from 'node:module';
import { isInstalled, ownEntry } from './specifiers.js';

let reloads = 0;
let restore: (() => void) | undefined;

/** Wraps `require` for the load of a user's file, unless this is the first load and Node finds the running copy. */
export function redirectRequire(path: string, generation: number): void {
  reloads = generation;
  if (restore || (generation === 0 && findsRunningCopy(path))) return;
  const { prototype } = Module;
  const original = prototype.require;
  function redirected(this: Module, request: string) {
    // Node caches each relative request, and after a reload would return a module that has not run. An extra `./` for
    // each reload avoids that cache.
    const isUserFile = /^\.\.?\//.test(request) && this.filename && !isInstalled(this.filename);
    return original.call(this, ownEntry(request) ?? (isUserFile ? './'.repeat(reloads) + request : request));
  }
  // biome-ignore lint/plugin: the top of this file says why
  prototype.require = redirected;
  restore = () => {
    // If other code has since wrapped this wrapper, restoring the original would remove that wrapper too.
    if (prototype.require !== redirected) return;
    // biome-ignore lint/plugin: this puts Node's own method back
    prototype.require = original;
    restore = undefined;
  };
}

/** Removes the wrapper, for a project that has turned out to have no CommonJS file. */
export function restoreRequire(): void {
  restore?.();
}

function findsRunningCopy(path: string): boolean {
  try {
    return createRequire(path).resolve('tagloom') === ownEntry('tagloom');
  } catch {
    return false;
  }
}
