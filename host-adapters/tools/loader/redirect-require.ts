// Node 20 has no public hook for `require`. A CommonJS config or plugin must still get the running copy of `tagloom`, even
// if its project has none installed, and a reload must read its files again. So this wraps Node's method, but only while
// one of those two is at stake.
import Module, { createRequire } from 'node:module';
import { isInstalled, ownEntry } from './specifiers.js';

let reloads = 0;
let restore: (() => void) | undefined;

/** Wraps `require` for the load of a user's file, unless Node would do the right thing by itself. */
export function redirectRequire(path: string, generation: number): void {
  reloads = generation;
  if (restore || (generation === 0 && findsRunningCopy(path))) return;
  const { prototype } = Module;
  const original = prototype.require;
  function redirected(this: Module, request: string) {
    // Node remembers each relative request, and after a reload would answer it with a module that has not run.
    const isUsers = /^\.\.?\//.test(request) && this.filename && !isInstalled(this.filename);
    return original.call(this, ownEntry(request) ?? (isUsers ? './'.repeat(reloads) + request : request));
  }
  // biome-ignore lint/plugin: the top of this file says why
  prototype.require = redirected;
  restore = () => {
    // Other code may have wrapped this wrapper meanwhile, which must then stay.
    if (prototype.require !== redirected) return;
    // biome-ignore lint/plugin: this puts Node's own method back
    prototype.require = original;
    restore = undefined;
  };
}

/** Takes the wrapper off again, for a project that has turned out to have no CommonJS file. */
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
