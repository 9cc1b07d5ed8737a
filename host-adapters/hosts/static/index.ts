export { loadPlugins } from '../../tools/loader/load-plugins.js';
export { type BuildOptions, type BuildResult, buildSite } from './build-site.js';
export { eleventyPlugin } from './eleventy.js';
export type { StaticOptions, StaticPage } from './page.js';
export { vitePlugin } from './vite.js';
