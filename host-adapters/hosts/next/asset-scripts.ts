import type { Engine } from '../../../core/index.js';
import { assetsOf } from '../../../core/internal.js';

const MODULE_SCRIPT = /<script type="module" src="([^"<>]*)"(?: nonce="([^"<>]*)")?>/g;

/**
 * Gives a function that finds, in rendered HTML, the scripts that plugins serve as their assets. It passes over any
 * other script, and any that lacks the page's nonce, so that it lends an editor's script no right that it lacked.
 */
export function assetScriptFinder(engine: Engine, nonce: string | undefined): (html: string) => string[] {
  const { prefix, files } = assetsOf(engine);
  if (files.length === 0) return () => [];
  return (html) => {
    const isOwn = ([, path, given]: string[]) =>
      (!nonce || given === nonce) && files.some((file) => prefix + file.path === path);
    return [...new Set([...html.matchAll(MODULE_SCRIPT)].filter(isOwn).map(([, path]) => path))];
  };
}
