/** A hop is one request on the wire, either the first or a redirected one. Its URL holds no credentials. */
export interface Hop {
  url: URL;
  method: string;
  headers: Headers;
  body: ArrayBuffer | undefined;
}

/** Sends one hop, follows no redirect, and decompresses the body. */
export interface Transport {
  send(hop: Hop, signal: AbortSignal): Promise<Response>;
  close(): Promise<void>;
}

// Only these headers follow a redirect to another origin. Any other header may be a credential, as X-Api-Key is.
const CROSS_ORIGIN_HEADERS =
  /^(?:accept(?:-.+)?|user-agent|cache-control|content-(?:type|language|encoding)|range|if-.+)$/;

/** Returns a URL as messages show it, without the credentials and the query, which may hold secrets. */
export const redactedUrl = (url: URL): string => `${url.protocol}//${url.host}${url.pathname}${url.search && '?…'}`;

/** Parses an http or https URL. Its errors don't repeat the text, which may hold a password. */
export function webUrl(text: string | URL, base?: URL): URL {
  if (!URL.canParse(text, base))
    throw new TypeError('The URL is not valid. Write it in full, as https://example.com/path');
  const url = new URL(text, base);
  if (/^https?:$/.test(url.protocol)) return url;
  throw new TypeError(`Only http and https URLs can be fetched, not ${url.protocol}`);
}

function withBasicAuth(hop: Hop): Hop {
  const { url, headers } = hop;
  if ((url.username || url.password) && !headers.has('authorization')) {
    const byte = (_: string, hex: string) => String.fromCharCode(Number.parseInt(hex, 16));
    headers.set('authorization', `Basic ${btoa(`${url.username}:${url.password}`.replace(/%([\da-f]{2})/gi, byte))}`);
  }
  url.username = url.password = '';
  return hop;
}

function headersOf(init: HeadersInit | undefined): Headers {
  try {
    return new Headers(init);
  } catch {
    // The runtime's own message quotes the value.
    throw new TypeError('a header has a line break or another character that headers cannot hold');
  }
}

/** Builds the first request of a fetch. Credentials in the URL move to an `Authorization` header. */
export async function firstHop(url: URL, init: RequestInit, userAgent: string): Promise<Hop> {
  const headers = headersOf(init.headers);
  if (!headers.has('user-agent')) headers.set('user-agent', userAgent);
  // The body is read whole, so that a 307 or 308 can send it again.
  const content = init.body == null ? undefined : new Response(init.body);
  const type = content?.headers.get('content-type');
  if (type && !headers.has('content-type')) headers.set('content-type', type);
  const method = init.method?.toUpperCase() ?? 'GET';
  return withBasicAuth({ url: new URL(url), method, headers, body: await content?.arrayBuffer() });
}

/** Returns the location that a response redirects to, or undefined if it is not a redirect. */
export function locationOf({ status, headers }: Response): string | undefined {
  if (![301, 302, 303, 307, 308].includes(status)) return undefined;
  // A header arrives as one character for each byte, and servers do send raw UTF-8 here.
  return headers
    .get('location')
    ?.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** Builds the request that follows a redirect. */
export function nextHop(hop: Hop, status: number, location: string): Hop {
  const url = webUrl(location, hop.url);
  const becomesGet = status === 303 ? hop.method !== 'HEAD' : status < 303 && hop.method === 'POST';
  const headers = [...hop.headers].filter(
    ([name]) =>
      (url.origin === hop.url.origin || CROSS_ORIGIN_HEADERS.test(name)) &&
      !(becomesGet && name.startsWith('content-')),
  );
  return withBasicAuth({
    ...hop,
    url,
    headers: new Headers(headers),
    ...(becomesGet && { method: 'GET', body: undefined }),
  });
}
