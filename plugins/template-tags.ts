import { createTemplateTags } from '../core/tags/index.js';
import { Templates } from './services/templates/templates.js';

/** `value`, `if`, `each`, `include` and the other tags of templates: `plugins: { ...templateTags }`. */
export const templateTags = createTemplateTags(Templates);
