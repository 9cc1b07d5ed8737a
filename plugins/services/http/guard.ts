import ipaddr from 'ipaddr.js';

const GLOBAL_UNICAST = ipaddr.IPv6.parseCIDR('2000::/3');
const NAT64 = ipaddr.IPv6.parseCIDR('64:ff9b::/96');
const LOCAL_NAME = /^[^.]*$|\.(?:localhost|localdomain|local|internal|lan|home\.arpa)$/;

/** Returns whether an IP address belongs to the public internet. */
export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = ipaddr.process(text);
  if (address instanceof ipaddr.IPv4) return address.range() === 'unicast';
  // An IPv6-only network reaches IPv4 hosts through this prefix, so the address inside it decides.
  if (address.match(NAT64)) return isPublicAddress(address.toByteArray().slice(12).join('.'));
  return address.match(GLOBAL_UNICAST) && address.range() === 'unicast';
}

const nameOf = (url: URL) => url.hostname.replace(/\.$/, '');
const portOf = (url: URL) => url.port || (url.protocol === 'https:' ? '443' : '80');

/** Returns the URL's host if it is an IP address. The URL parser has normalised forms such as `0x7f.1`. */
export function addressIn({ hostname }: URL): string | undefined {
  if (hostname.startsWith('[')) return hostname.slice(1, -1);
  return /^\d+\.\d+\.\d+\.\d+$/.test(hostname) ? hostname : undefined;
}

function normalised(entry: string, index: number): string {
  const text = typeof entry === 'string' ? entry.trim() : '';
  const host = ipaddr.IPv6.isValid(text) ? `[${text}]` : text;
  if (/[/\\@?#*,\s]/.test(host) || !URL.canParse(`http://${host}`)) {
    const shown = /[@?]/.test(host) ? `entry ${index + 1}` : JSON.stringify(entry);
    throw new TypeError(
      `allowHosts: ${shown} is not a host. Write "cms.internal" or "127.0.0.1:8080", with no scheme, path or wildcard.`,
    );
  }
  const url = new URL(`http://${host}`);
  return /:\d+$/.test(host) ? `${nameOf(url)}:${portOf(url)}` : nameOf(url);
}

/** Decides which hosts may be reached. Each check throws if it refuses a host. */
export class Guard {
  readonly allowHosts: readonly string[];

  constructor(allowHosts: readonly string[]) {
    if (!Array.isArray(allowHosts)) throw new TypeError('allowHosts must be an array, such as ["127.0.0.1:8080"].');
    this.allowHosts = Object.freeze([...new Set(allowHosts.map(normalised))].sort());
  }

  allows(url: URL): boolean {
    return this.allowHosts.includes(nameOf(url)) || this.allowHosts.includes(`${nameOf(url)}:${portOf(url)}`);
  }

  checkAddresses(url: URL, addresses: readonly string[]): void {
    const barred = addresses.find((address) => !isPublicAddress(address));
    if (barred !== undefined) this.#refuse(url, `${barred} is not a public address`);
  }

  /** Refuses names that only a private network has. This check is for names that can't be resolved here. */
  checkName(url: URL): void {
    if (!addressIn(url) && LOCAL_NAME.test(nameOf(url))) this.#refuse(url, `${url.hostname} is not a public name`);
  }

  #refuse(url: URL, why: string): void {
    if (!this.allows(url)) throw new Error(`${why}. To allow it, add "${url.host}" to the allowHosts option of Http`);
  }
}
