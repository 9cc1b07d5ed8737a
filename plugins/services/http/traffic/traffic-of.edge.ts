import type { Traffic } from './traffic.js';

/**
 * Returns a function that finds a page's `Traffic`. On edge runtimes each page has its own, because a request that the
 * runtime cuts off runs no more code, and so would never release its share.
 */
export function trafficOfPages(create: () => Traffic): (page: object | undefined) => Traffic {
  const pages = new WeakMap<object, Traffic>();
  return (page) => {
    const traffic = (page && pages.get(page)) ?? create();
    if (page) pages.set(page, traffic);
    return traffic;
  };
}
