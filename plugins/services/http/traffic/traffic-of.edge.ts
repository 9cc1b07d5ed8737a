import type { Traffic } from './traffic.js';

/** Each page has its own here: a request that the runtime cuts off runs no more code, so it would keep its share. */
export function trafficOfPages(create: () => Traffic): (page: object | undefined) => Traffic {
  const pages = new WeakMap<object, Traffic>();
  return (page) => {
    const traffic = (page && pages.get(page)) ?? create();
    if (page) pages.set(page, traffic);
    return traffic;
  };
}
