import type { Traffic } from './traffic.js';

/** Returns a function that finds the `Traffic` that a page's requests count against. All pages share one. */
export function trafficOfPages(create: () => Traffic): (page: object | undefined) => Traffic {
  const shared = create();
  return () => shared;
}
