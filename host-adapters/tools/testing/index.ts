export { FakeHttp } from './fake-http.js';
export { renderPlugin } from './render-plugin.js';
