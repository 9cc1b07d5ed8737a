import type { Engine } from '../../../core/index.js';
import { isPage, shownPath } from '../../shared/disk/files.js';
import { checkEngine } from '../../shared/options.js';
import { pageAt, renderForTool, siteRoot, type ToolOptions } from './page.js';

/** The part of Vite's `Plugin` that is used, so that the types don't need Vite installed. */
interface VitePlugin {
  name: string;
  configResolved(config: { command: string; base: string }): void;
  transformIndexHtml: {
    order: 'pre';
    handler(html: string, context: { path: string; filename: string }): Promise<string>;
  };
  handleHotUpdate(context: { file: string; server: { ws: { send(message: { type: 'full-reload' }): void } } }): void;
}

/** Renders the tags in Vite's HTML entries, in a build and on the development server. */
export function vitePlugin(engine: Engine, options: ToolOptions = {}): VitePlugin {
  checkEngine(engine, 'plugins: [vitePlugin(engine)]');
  const origin = siteRoot(options.origin);
  let root = origin;
  let isBuild = true;
  return {
    name: 'tagloom',
    configResolved({ command, base }) {
      isBuild = command === 'build';
      root = origin?.pathname === '/' && /^\/(?!\/)/.test(base) ? siteRoot(new URL(base, origin)) : origin;
    },
    transformIndexHtml: {
      // Before Vite reads the page, so that it bundles the scripts and styles that tags write.
      order: 'pre',
      handler: (html, { path, filename }) =>
        renderForTool(
          engine,
          {
            html,
            file: shownPath(filename),
            page: pageAt(root, (isBuild ? path : decodeURI(path)).replace(/^\//, '')),
          },
          { ...options, failOnError: options.failOnError ?? isBuild },
        ),
    },
    // Vite reloads only the page whose own file changed, and this one may be included in others.
    handleHotUpdate({ file, server }) {
      if (isPage(file)) server.ws.send({ type: 'full-reload' });
    },
  };
}
