import { NO_ORIGIN } from '../../core/common/no-origin.js';
import { dropOwnHeaders } from './companion.js';
import { type Fields, listOf } from './fields.js';
import { readAddress } from './options.js';
import type { Visitor } from './visitor.js';

/** How long an upstream may keep silent. */
export const UPSTREAM_TIMEOUT = 60_000;

const HOP_BY_HOP =
  /^(?:connection|keep-alive|proxy-[\w-]+|te|trailer|transfer-encoding|upgrade|expect|http2-settings)$/i;
/** PHP reads an underscore as a hyphen. */
const CLAIMS = /^(?:forwarded|x[-_]forwarded[-_].*|x[-_]real[-_]ip)$/i;

/** Tells the headers that belong to one connection, and so are not passed on. */
export function hopByHop(headers: Fields): (name: string) => boolean {
  const named = listOf(headers.get('connection')?.toLowerCase());
  // Without its type a page would pass untransformed, and without its length a body would pass for a request.
  return (name) => HOP_BY_HOP.test(name) || (named.includes(name.toLowerCase()) && !/^content-/i.test(name));
}

/** The CMS behind a proxy. */
export class Upstream {
  readonly url: URL;
  /** Empty, or a path without a final slash. */
  readonly #base: string;

  constructor(name: string, address: string | URL | undefined) {
    this.url = readAddress(name, address);
    this.#base = this.url.pathname.replace(/\/+$/, '');
  }

  /** The upstream's path for a visitor's. It starts with a slash, and `..` doesn't climb out of the base. */
  pathFor(path: string): string {
    if (!this.#base) return path;
    const { pathname, search } = new URL(NO_ORIGIN + path);
    return this.#base + pathname + search;
  }

  /** Edits a copy of the visitor's headers, whose `names` are given, into those that the upstream gets. */
  forward(headers: Fields, names: readonly string[], { origin, address }: Visitor): void {
    const isHopByHop = hopByHop(headers);
    for (const name of names) if (name === 'host' || isHopByHop(name) || CLAIMS.test(name)) headers.delete(name);
    dropOwnHeaders(headers);
    const { host, port, protocol } = new URL(origin);
    if (address) headers.set('x-forwarded-for', address);
    headers.set('x-forwarded-host', host);
    headers.set('x-forwarded-port', port || (protocol === 'https:' ? '443' : '80'));
    headers.set('x-forwarded-proto', protocol.slice(0, -1));
    // No header at all would leave the choice to the upstream.
    if (!headers.get('accept-encoding')) headers.set('accept-encoding', 'identity');
  }

  /** A `Location` in answer to `path`, as an absolute URL. One that points at the upstream points at the proxy. */
  locationFor(location: string, path: string, visitor: Visitor): string {
    const asked = this.url.origin + this.pathFor(path);
    // A header's bytes arrive as Latin-1, and a URL would encode each of them twice.
    const escaped = location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
    if (!URL.canParse(escaped, asked)) return location;
    const { origin, pathname, search, hash, href } = new URL(escaped, asked);
    if (origin !== this.url.origin || !`${pathname}/`.startsWith(`${this.#base}/`))
      return URL.canParse(location) ? location : href;
    return visitor.origin + (pathname.slice(this.#base.length) || '/') + search + hash;
  }
}
