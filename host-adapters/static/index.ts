export { type BuildOptions, type BuildResult, buildSite } from './build-site.js';
export { eleventyPlugin } from './eleventy.js';
export { loadPlugins } from './load-plugins.js';
export type { StaticOptions, StaticPage } from './page.js';
export { vitePlugin } from './vite.js';
