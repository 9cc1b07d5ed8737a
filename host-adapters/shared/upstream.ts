import { NO_ORIGIN } from '../../core/common/no-origin.js';
import { dropOwnHeaders } from './companion.js';
import { type Fields, listOf } from './fields.js';
import { readAddress } from './options.js';
import type { Visitor } from './visitor.js';

/** How many milliseconds to wait for an upstream that sends nothing. */
export const UPSTREAM_TIMEOUT = 60_000;

const HOP_BY_HOP =
  /^(?:connection|keep-alive|proxy-[\w-]+|te|trailer|transfer-encoding|upgrade|expect|http2-settings)$/i;
/** Forwarding headers, which a visitor could forge. PHP reads an underscore in a header's name as a hyphen. */
const FORWARDING_HEADERS = /^(?:forwarded|x[-_]forwarded[-_].*|x[-_]real[-_]ip)$/i;

/** Returns a test for the headers that belong to one connection, and so are not passed on. */
export function hopByHop(headers: Fields): (name: string) => boolean {
  const named = listOf(headers.get('connection')?.toLowerCase());
  // `Connection` can't remove a `Content-*` header. A page without its type would pass untransformed, and a body
  // without its length would be read as another request.
  return (name) => HOP_BY_HOP.test(name) || (named.includes(name.toLowerCase()) && !/^content-/i.test(name));
}

/** The CMS behind a proxy. */
export class Upstream {
  readonly url: URL;
  /** The base path, which is empty or has no final slash. */
  readonly #base: string;

  constructor(name: string, address: string | URL | undefined) {
    this.url = readAddress(name, address);
    this.#base = this.url.pathname.replace(/\/+$/, '');
  }

  /** Maps a visitor's path to the upstream's. The result starts with a slash, and `..` can't leave the base path. */
  pathFor(path: string): string {
    if (!this.#base) return path;
    const { pathname, search } = new URL(NO_ORIGIN + path);
    return this.#base + pathname + search;
  }

  /** Edits a copy of the visitor's headers, whose `names` are given, into those that the upstream gets. */
  forward(headers: Fields, names: readonly string[], { origin, address }: Visitor): void {
    const isHopByHop = hopByHop(headers);
    for (const name of names)
      if (name === 'host' || isHopByHop(name) || FORWARDING_HEADERS.test(name)) headers.delete(name);
    dropOwnHeaders(headers);
    const { host, port, protocol } = new URL(origin);
    if (address) headers.set('x-forwarded-for', address);
    headers.set('x-forwarded-host', host);
    headers.set('x-forwarded-port', port || (protocol === 'https:' ? '443' : '80'));
    headers.set('x-forwarded-proto', protocol.slice(0, -1));
    // Without this header, the upstream could choose any coding.
    if (!headers.get('accept-encoding')) headers.set('accept-encoding', 'identity');
  }

  /**
   * Makes the `Location` of the response to `path` absolute. A URL on the upstream is rewritten to point at the proxy.
   */
  locationFor(location: string, path: string, visitor: Visitor): string {
    const requestUrl = this.url.origin + this.pathFor(path);
    // A header's bytes arrive as Latin-1, and `URL` would encode each non-ASCII one as two bytes of UTF-8.
    const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
    if (!URL.canParse(escaped, requestUrl)) return location;
    const { origin, pathname, search, hash, href } = new URL(escaped, requestUrl);
    if (origin !== this.url.origin || !`${pathname}/`.startsWith(`${this.#base}/`))
      return URL.canParse(location) ? location : href;
    return visitor.origin + (pathname.slice(this.#base.length) || '/') + search + hash;
  }
}
