import ipaddr from 'ipaddr.js';
import { LRUCache } from 'lru-cache';
import type { Form } from '../definition/form.js';
import type { Log } from '../log.js';

const MINUTE = 60_000;
const MAX_CLIENTS = 50_000;
/** All clients whose address is only hearsay may together send as much as this many. */
const HEARSAY_CLIENTS = 20;

/** Counts each client's posts to each form. A service, so that every engine has its own. */
export class RateLimits {
  #windows: LRUCache<string, { posts: number; ends: number }> | undefined;
  #hasWarned = false;

  /** Counts a post. Gives the seconds to wait if it is one too many, and else 0. */
  take({ name, rateLimit }: Form, request: Request, clientAddress: string | undefined, log: Log): number {
    if (rateLimit === false) return 0;
    if (clientAddress) return this.#count(`${name} ${networkOf(clientAddress)}`, rateLimit);
    // The nearest proxy writes the last entry. Without a proxy the visitor does, hence the ceiling on them all.
    const hearsay = networkOf(request.headers.get('x-forwarded-for')?.split(',').at(-1) ?? '');
    const wait =
      this.#count(`${name} said ${hearsay}`, rateLimit) || this.#count(`${name} all said`, rateLimit * HEARSAY_CLIENTS);
    if (wait && !hearsay && !this.#hasWarned) {
      this.#hasWarned = true;
      log("can't tell visitors apart, so they share one rate limit. Give engine.handle a clientAddress.");
    }
    return wait;
  }

  #count(key: string, limit: number): number {
    this.#windows ??= new LRUCache({ max: MAX_CLIENTS });
    const now = Date.now();
    let window = this.#windows.get(key);
    if (!window || window.ends <= now) {
      window = { posts: 0, ends: now + MINUTE };
      this.#windows.set(key, window);
    }
    return ++window.posts > limit ? Math.ceil((window.ends - now) / 1000) : 0;
  }
}

/** One IPv6 client has a whole /64 to choose from. Some proxies add a port. */
function networkOf(given: string): string {
  const text = given.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2');
  if (!ipaddr.isValid(text)) return text.slice(0, 100);
  const address = ipaddr.process(text);
  return address instanceof ipaddr.IPv6 ? address.parts.slice(0, 4).join(':') : address.toString();
}
