export { embedframe } from './embedframe.js';
export { query } from './query.js';
export { templateTags } from './template-tags.js';
