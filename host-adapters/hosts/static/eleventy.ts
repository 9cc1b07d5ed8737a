import { extname } from 'node:path';
import type { Engine } from '../../../core/index.js';
import { isPage, shownPath } from '../../shared/disk/files.js';
import { checkEngine } from '../../shared/options.js';
import { pageAt, renderForTool, siteRoot, type ToolOptions } from './page.js';

interface TransformContext {
  page: { url: string | false; outputPath: string | false };
}

type Transform = (this: TransformContext, content: string) => string | Promise<string>;

/** The part of Eleventy's configuration API that is used. */
interface EleventyConfig {
  on(event: 'eleventy.before', listener: (run: { runMode: string }) => void): void;
  addTransform(name: string, transform: Transform): void;
  transforms?: Record<string, unknown>;
  htmlTransformer?: { isTransformable(extension: string, context: unknown): boolean };
}

const POSTHTML_PASS = '@11ty/eleventy/html-transformer';
const EARLY = 'tagloom-before-posthtml';

/** Transforms run in the order of their keys, and Eleventy has no call to change it. */
function moveBeforePosthtml({ transforms = {} }: EleventyConfig, name: string): void {
  const names = Object.keys(transforms);
  if (!names.includes(POSTHTML_PASS)) return;
  for (const later of names.slice(names.indexOf(POSTHTML_PASS)).filter((each) => each !== name)) {
    const transform = transforms[later];
    delete transforms[later];
    transforms[later] = transform;
  }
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
    // posthtml takes <year/> for an opener that wraps its siblings, so on a page that it reads, tags run before it.
    const transform = (isEarly: boolean): Transform =>
      function (content) {
        const { url, outputPath } = this.page;
        if (!url || !outputPath || !isPage(outputPath)) return content;
        if (isEarly !== Boolean(config.htmlTransformer?.isTransformable(extname(outputPath).slice(1), this)))
          return content;
        const path = url.replace(/\/$/, '/index.html').replace(/^\//, '');
        // Lines are those of Eleventy's output, not of its template. A template may give a Buffer.
        return renderForTool(
          engine,
          { html: String(content), file: shownPath(outputPath), page: pageAt(root, path) },
          { ...options, failOnError: options.failOnError ?? isBuild },
        );
      };
    config.addTransform(EARLY, transform(true));
    moveBeforePosthtml(config, EARLY);
    config.addTransform('tagloom', transform(false));
  };
}
