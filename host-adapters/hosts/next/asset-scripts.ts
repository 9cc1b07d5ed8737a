import type { Engine } from '../../../core/index.js';
import { assetsOf } from '../../../core/internal.js';

const MODULE_SCRIPT = /<script type="module" src="([^"<>]*)"(?: nonce="([^"<>]*)")?>/g;

/**
 * Returns a function that finds, in rendered HTML, the scripts that plugins serve as their assets. It ignores any other
 * script, and any that lacks the page's nonce, so that an editor's script gains no permission to run.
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
