import { idOf, SENT, thanksIdOf } from '../reserved.js';

// Stands in for the site's origin while a path is worked on.
const HERE = 'http://site.invalid';

/** Whether a browser says that another site made this request. A client that says nothing is no browser. */
export function isCrossSite(request: Request, origins: readonly string[]): boolean {
  const origin = request.headers.get('origin');
  if (origin !== null && origins.includes(origin)) return false;
  // The browser's own verdict holds whatever a proxy has made of the host. It is sent over HTTPS and to localhost.
  const site = request.headers.get('sec-fetch-site');
  if (site !== null) return site !== 'same-origin' && site !== 'none';
  return origin !== null && !isOwn(origin, request, origins);
}

/** A page on another site can make a browser set none of these hosts. A proxy may have changed the scheme. */
function isOwn(address: string, { url, headers }: Request, origins: readonly string[]): boolean {
  if (!URL.canParse(address)) return false;
  const { origin, host, protocol } = new URL(address);
  const forwarded = headers.get('x-forwarded-host')?.split(',')[0].trim();
  const hosts = [new URL(url).host, headers.get('host'), forwarded];
  const isSame = (each?: string | null) =>
    each && URL.canParse(`${protocol}//${each}`) && new URL(`${protocol}//${each}`).host === host;
  return /^https?:$/.test(protocol) && (origins.includes(origin) || hosts.some(isSame));
}

/** The path and query of the page that held the form. It never leads to another origin. */
export function pageOf(request: Request, origins: readonly string[], stated: string | undefined): string | undefined {
  const { headers } = request;
  const referer = headers.get('referer') ?? '';
  const isOurs =
    URL.canParse(referer) && (headers.get('sec-fetch-site') === 'same-origin' || isOwn(referer, request, origins));
  const from = isOurs ? new URL(referer) : undefined;
  // After a refusal the referer is the action itself, and some referrer policies cut it down to the origin.
  const seen = from && from.pathname !== new URL(request.url).pathname ? localPath(pathOf(from)) : undefined;
  return seen === '/' ? (localPath(stated) ?? seen) : (seen ?? localPath(stated));
}

/** The page's address with what makes it show the thank-you: a parameter, or on a static page the fragment. */
export function withThanks(page: string, form: string): string {
  return `${page}${page.includes('?') ? '&' : '?'}${SENT}=${form}#${thanksIdOf(idOf(form))}`;
}

/** The path and query, without the mark of an earlier post. */
export function pathOf({ pathname, search }: URL): string {
  const query = search.slice(1).split('&');
  const kept = query.filter((pair) => pair !== '' && !pair.startsWith(`${SENT}=`));
  return kept.length > 0 ? `${pathname}?${kept.join('&')}` : pathname;
}

function localPath(text: string | undefined): string | undefined {
  if (!text?.startsWith('/') || !URL.canParse(text, HERE)) return undefined;
  const url = new URL(text, HERE);
  const path = pathOf(url);
  // A browser reads `//name` as a host, and proxies refuse a long header.
  return url.origin === HERE && !path.startsWith('//') && path.length <= 2000 ? path : undefined;
}
