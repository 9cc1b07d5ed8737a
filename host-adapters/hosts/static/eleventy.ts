import type { Engine } from '../../../core/index.js';
import { isPage, shownPath } from '../../shared/disk/files.js';
import { checkEngine } from '../../shared/options.js';
import { pageAt, renderForTool, siteRoot, type ToolOptions } from './page.js';

interface TransformContext {
  page: { url: string | false; outputPath: string | false };
}

/** The part of Eleventy's configuration API that is used. */
interface EleventyConfig {
  on(event: 'eleventy.before', listener: (run: { runMode: string }) => void): void;
  addTransform(name: string, transform: (this: TransformContext, content: string) => string | Promise<string>): void;
}

/** For `eleventyConfig.addPlugin`: renders the tags in each HTML page, after its template and layout. */
export function eleventyPlugin(engine: Engine, options: ToolOptions = {}): (config: EleventyConfig) => void {
  checkEngine(engine, 'eleventyConfig.addPlugin(eleventyPlugin(engine))');
  const root = siteRoot(options.origin);
  return function tagloom(config) {
    let isBuild = true;
    config.on('eleventy.before', ({ runMode }) => {
      isBuild = runMode === 'build';
    });
    config.addTransform('tagloom', function (content) {
      const { url, outputPath } = this.page;
      if (!url || !outputPath || !isPage(outputPath)) return content;
      const path = url.replace(/\/$/, '/index.html').replace(/^\//, '');
      // Lines are those of Eleventy's output, not of its template. A template may give a Buffer.
      return renderForTool(
        engine,
        { html: String(content), file: shownPath(outputPath), page: pageAt(root, path) },
        { ...options, failOnError: options.failOnError ?? isBuild },
      );
    });
  };
}
