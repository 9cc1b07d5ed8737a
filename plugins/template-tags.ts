import { createTemplateTags } from '../core/tags/index.js';
import { Templates } from './services/templates/templates.js';

/**
 * These are `value`, `if`, `each`, `include` and the other template tags. Use them as `plugins: { ...templateTags }`.
 */
export const templateTags = createTemplateTags(Templates);
