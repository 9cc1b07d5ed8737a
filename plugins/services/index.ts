export { Cache, type CacheOptions, type CachePolicy } from './cache/cache.js';
export { Http, type HttpInit, type HttpOptions } from './http/http.js';
export { Templates } from './templates/templates.js';
