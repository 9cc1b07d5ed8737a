import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, extname, join, posix } from 'node:path';
import type { Engine } from '../../../core/index.js';
import { displayPath, isPage } from '../../shared/disk/files.js';
import { checkEngine } from '../../shared/options.js';
import { StaticAssets } from './assets.js';
import { pageAt, renderForTool, siteRoot, type ToolOptions } from './page.js';

interface TransformContext {
  page: { url: string | false; outputPath: string | false };
}

type Transform = (this: TransformContext, content: string) => string | Promise<string>;

interface Run {
  runMode: string;
  outputMode: string;
  dir: { output: string };
  directories?: { output: string };
}

/** The part of Eleventy's configuration API that is used. */
interface EleventyConfig {
  on(event: 'eleventy.before', listener: (run: Run) => Promise<void>): void;
  getFilter?(name: string): unknown;
  pathPrefix?: string;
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

async function writeAssets({ files }: StaticAssets, output: string): Promise<void> {
  for (const { path, bytes } of files) {
    await mkdir(dirname(join(output, path)), { recursive: true });
    await writeFile(join(output, path), bytes);
  }
}

/**
 * Makes a plugin for `eleventyConfig.addPlugin` that renders the tags in each HTML page, after its template and layout.
 */
export function eleventyPlugin(engine: Engine, options: ToolOptions = {}): (config: EleventyConfig) => void {
  checkEngine(engine, 'eleventyConfig.addPlugin(eleventyPlugin(engine))');
  const root = siteRoot(options.origin);
  return function tagloom(config) {
    let isBuild = true;
    const pathPrefix = posix.join('/', config.pathPrefix ?? '', '/');
    const base = pathPrefix === '/' ? (root?.pathname ?? '/') : pathPrefix;
    const assets = new StaticAssets(engine, base);
    config.on('eleventy.before', async ({ runMode, outputMode, dir, directories = dir }) => {
      isBuild = runMode === 'build';
      if (outputMode === 'fs') await writeAssets(assets, directories.output);
    });
    // posthtml parses <year/> as a start tag that wraps its siblings, so tags run before posthtml on any page that it
    // processes.
    const transform = (isEarly: boolean): Transform =>
      function (content) {
        const { url, outputPath } = this.page;
        if (!url || !outputPath || !isPage(outputPath)) return content;
        if (isEarly !== Boolean(config.htmlTransformer?.isTransformable(extname(outputPath).slice(1), this)))
          return content;
        const path = url.replace(/\/$/, '/index.html').replace(/^\//, '');
        // HtmlBasePlugin, which has this filter, puts the prefix before every URL in its pass.
        const getsPrefix = isEarly && pathPrefix !== '/' && config.getFilter?.('htmlBaseUrl') !== undefined;
        const assetPrefix = assets.prefixFrom(getsPrefix ? '/' : base);
        // Line numbers refer to Eleventy's output, not to the template. A template may return a Buffer.
        return renderForTool(
          engine,
          { html: String(content), file: displayPath(outputPath), page: pageAt(root, path), assetPrefix },
          { ...options, failOnError: options.failOnError ?? isBuild },
        );
      };
    config.addTransform(EARLY, transform(true));
    moveBeforePosthtml(config, EARLY);
    config.addTransform('tagloom', transform(false));
  };
}
