import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { isWithin } from '../../shared/disk/files.js';

const require = createRequire(import.meta.url);
const root = dirname(require.resolve('tagloom/package.json'));
const entries: Record<string, { default?: string }> = require('tagloom/package.json').exports;

/** The running copy's file for `tagloom` or `tagloom/…`. */
export function ownEntry(specifier: string): string | undefined {
  const file = /^tagloom(?:\/|$)/.test(specifier) && entries[specifier.replace('tagloom', '.')]?.default;
  return file ? join(root, file) : undefined;
}

/** A file that isn't the user's to edit. */
export function isInstalled(path: string): boolean {
  return /[/\\]node_modules[/\\]/.test(path) || isWithin(join(root, 'dist'), path);
}

/** Tells the hooks that a file, and all that it imports, is theirs to load. */
export function entrySpecifier(url: string, generation: number): string {
  return `tagloom-entry:${generation}:${url}`;
}

export function readEntrySpecifier(specifier: string): { url: string; generation: number } | undefined {
  const match = /^tagloom-entry:(\d+):(.+)/.exec(specifier);
  return match ? { url: match[2], generation: Number(match[1]) } : undefined;
}
