import type { Engine } from '../../../core/index.js';
import { reportFailure } from '../../shared/report.js';
import { isRead, wantsPage } from '../../shared/request-rules.js';
import { codingOf, setRefusalHeaders } from '../../shared/response-rules.js';
import { plainStatusPage } from '../../shared/status-pages.js';
import { hopByHop, type Upstream } from '../../shared/upstream.js';
import { pathOf, type Visitor } from '../../shared/visitor.js';

/** Next acts on these response headers, and `x-middleware-rewrite` would make it fetch any address. */
const NEXT_COMMANDS = /^x-(?:middleware|nextjs)-/;

/** Returns the upstream's response in a form that Next can pass on, or an error page if the fetch fails. */
export async function fetchUpstream(
  engine: Engine,
  upstream: Upstream,
  request: Request,
  { headers: sent, visitor, timeout }: { headers: Headers; visitor: Visitor; timeout: number },
): Promise<Response> {
  const path = pathOf(request.url);
  const controller = new AbortController();
  const onAbort = () => controller.abort(request.signal.reason);
  if (request.signal.aborted) onAbort();
  else request.signal.addEventListener('abort', onAbort, { once: true });
  const timer = setTimeout(() => controller.abort(new Error(`it said nothing for ${timeout} ms`)), timeout);
  try {
    const response = await fetch(upstream.url.origin + upstream.pathFor(path), {
      method: request.method,
      headers: sent,
      body: isRead(request.method) ? undefined : request.body,
      duplex: 'half',
      redirect: 'manual',
      signal: controller.signal,
    } as RequestInit);
    const headers = responseHeaders(response);
    const location = headers.get('location');
    // Next responds with a 500 if the location is relative.
    if (location) headers.set('location', upstream.locationFor(location, path, visitor));
    return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
  } catch (error) {
    if (!request.signal.aborted) reportFailure(engine, path, 'The upstream failed', (error as Error)?.cause ?? error);
    const status = controller.signal.aborted ? 504 : 502;
    const headers = new Headers();
    setRefusalHeaders(headers);
    return new Response(plainStatusPage(status), { status, headers });
  } finally {
    clearTimeout(timer);
  }
}

/** Returns the headers to send to the upstream. */
export function headersFor(upstream: Upstream, request: Request, visitor: Visitor): Headers {
  const headers = new Headers(request.headers);
  upstream.forward(headers, [...headers.keys()], visitor);
  // `fetch` always decompresses, so a file keeps its bytes and its length only if it arrives uncompressed.
  headers.set('accept-encoding', wantsPage(headers) ? 'gzip, deflate, br' : 'identity');
  // Without this, `fetch` adds "no-cache" to a conditional request, and some servers then never answer 304.
  if (!headers.has('cache-control') && (headers.has('if-none-match') || headers.has('if-modified-since')))
    headers.set('cache-control', 'max-age=0');
  return headers;
}

function responseHeaders(response: Response): Headers {
  const isHopByHop = hopByHop(response.headers);
  const headers = new Headers([...response.headers].filter(([name]) => !isHopByHop(name) && !NEXT_COMMANDS.test(name)));
  if (/^(?:gzip|deflate|br)$/.test(codingOf(headers) ?? '')) {
    headers.delete('content-encoding');
    headers.delete('content-length');
  }
  return headers;
}
