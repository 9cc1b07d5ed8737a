import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { isWithin } from '../../shared/disk/files.js';

const require = createRequire(import.meta.url);
const root = dirname(require.resolve('tagloom/package.json'));
const entries: Record<string, { default?: string }> = require('tagloom/package.json').exports;

/** Resolves `tagloom` or `tagloom/…` to a file of the running copy of the package. */
export function ownEntry(specifier: string): string | undefined {
  const file = /^tagloom(?:\/|$)/.test(specifier) && entries[specifier.replace('tagloom', '.')]?.default;
  return file ? join(root, file) : undefined;
}

/** Whether a file belongs to an installed package or to Tagloom's build, and not to the user. */
export function isInstalled(path: string): boolean {
  return /[/\\]node_modules[/\\]/.test(path) || isWithin(join(root, 'dist'), path);
}

/** Returns a specifier that makes the module hooks load a file and everything that it imports. */
export function entrySpecifier(url: string, generation: number): string {
  return `tagloom-entry:${generation}:${url}`;
}

export function readEntrySpecifier(specifier: string): { url: string; generation: number } | undefined {
  const match = /^tagloom-entry:(\d+):(.+)/.exec(specifier);
  return match ? { url: match[2], generation: Number(match[1]) } : undefined;
}
