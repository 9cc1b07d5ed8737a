import markdown from './markdown.js';

export default { plugins: { markdown } };
