export { actionRoute } from './action-route.js';
export { type CmsProxyOptions, cmsProxy } from './cms-proxy.js';
export { SmartContent, type SmartContentProps } from './smart-content.js';
