export { type SmartTagsOptions, transformResponse, withSmartTags } from './smart-tags.js';
