export { actionRoute } from './action-route.js';
export { type CmsProxyOptions, cmsProxy } from './cms-proxy.js';
export { fromComponent } from './from-component.js';
export { SmartContent, type SmartContentProps } from './smart-content.js';
