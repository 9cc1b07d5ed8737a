import type { Traffic } from './traffic.js';

/** Gives the traffic that a page's requests count toward. All pages share one. */
export function trafficOfPages(create: () => Traffic): (page: object | undefined) => Traffic {
  const shared = create();
  return () => shared;
}
