export { embedframe } from './embedframe.js';
export { query } from './query.js';
export { rssreader } from './rssreader/index.js';
export { templateTags } from './template-tags.js';
