import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Engine } from '../../../core/index.js';
import { displayPath, isPage } from '../../shared/disk/files.js';
import { checkEngine } from '../../shared/options.js';
import { StaticAssets } from './assets.js';
import { pageAt, renderForTool, siteRoot, type ToolOptions } from './page.js';

type Middleware = (req: IncomingMessage, res: ServerResponse, next: () => void) => void;

/** The part of Vite's `Plugin` that is used, so that the types don't need Vite installed. */
interface VitePlugin {
  name: string;
  configResolved(config: { command: string; base: string }): void;
  configureServer(server: { middlewares: { use(middleware: Middleware): unknown } }): void;
  generateBundle(this: { emitFile(file: { type: 'asset'; fileName: string; source: Uint8Array }): unknown }): void;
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
  let siteBase = '/';
  let assets = new StaticAssets(engine, siteBase);
  let hasPages = false;
  return {
    name: 'tagloom',
    configResolved({ command, base }) {
      isBuild = command === 'build';
      root = origin?.pathname === '/' && /^\/(?!\/)/.test(base) ? siteRoot(new URL(base, origin)) : origin;
      siteBase = base;
      assets = new StaticAssets(engine, base);
    },
    configureServer({ middlewares }) {
      middlewares.use((req, res, next) => {
        const asset = assets.files.find(({ path }) => siteBase + path === req.url);
        if (asset) res.writeHead(200, { 'content-type': asset.type }).end(asset.bytes);
        else next();
      });
    },
    generateBundle() {
      if (!hasPages) return;
      for (const { path, bytes } of assets.files) this.emitFile({ type: 'asset', fileName: path, source: bytes });
    },
    transformIndexHtml: {
      // Tags run before Vite reads the page, so that Vite bundles the scripts and styles that they write.
      order: 'pre',
      async handler(html, { path, filename }) {
        hasPages = true;
        const page = pageAt(root, (isBuild ? path : decodeURI(path)).replace(/^\//, ''));
        const isRelative = siteBase === './' || siteBase === '';
        const assetPrefix = assets.prefixFrom(isRelative ? pathToRoot(page.path) : siteBase);
        const output = await renderForTool(
          engine,
          { html, file: displayPath(filename), page, assetPrefix },
          { ...options, failOnError: options.failOnError ?? isBuild },
        );
        return addViteIgnore(output, assetPrefix);
      },
    },
    // Vite reloads only the page whose own file changed, but other pages may include that file.
    handleHotUpdate({ file, server }) {
      if (isPage(file)) server.ws.send({ type: 'full-reload' });
    },
  };
}

const pathToRoot = (page: string) => '../'.repeat(page.split('/').length - 1) || './';

/**
 * Adds `vite-ignore` to the plugins' assets, which Vite would otherwise look for among the site's sources. Vite removes
 * the attribute from its output.
 */
function addViteIgnore(html: string, assetPrefix: string): string {
  return html.replace(/<(?:link rel="stylesheet" href|script type="module" src)="([^"]*)"/g, (start, url: string) =>
    url.startsWith(`${assetPrefix}/`) ? `${start} vite-ignore` : start,
  );
}
