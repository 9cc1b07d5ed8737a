export { type SmartTagsOptions, smartTags } from './smart-tags.js';
export { viewEngine } from './view-engine.js';
