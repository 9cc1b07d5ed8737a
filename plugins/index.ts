export { templateTags } from './template-tags.js';
