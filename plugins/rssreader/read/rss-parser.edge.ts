// The main entry needs node:http. The browser bundle has the same API.
export const loadRssParser = async () => (await import('rss-parser/dist/rss-parser.min.js')).default;
