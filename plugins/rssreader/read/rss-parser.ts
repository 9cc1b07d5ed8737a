export const loadRssParser = async () => (await import('rss-parser')).default;
