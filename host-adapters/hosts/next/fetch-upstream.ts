import type { Engine } from '../../../core/index.js';
import { reportFailure } from '../../shared/report.js';
import { isRead, wantsPage } from '../../shared/request-rules.js';
import { codingOf, describeRefusal } from '../../shared/response-rules.js';
import { plainStatusPage } from '../../shared/status-pages.js';
import { hopByHop, type Upstream } from '../../shared/upstream.js';
import { pathOf, type Visitor } from '../../shared/visitor.js';

/** Next obeys these, and `x-middleware-rewrite` would make it fetch any address. */
const NEXT_COMMANDS = /^x-(?:middleware|nextjs)-/;

/** The upstream's answer as Next can pass it on, or an error page. */
export async function fetchUpstream(
  engine: Engine,
  upstream: Upstream,
  request: Request,
  { headers: sent, visitor, timeout }: { headers: Headers; visitor: Visitor; timeout: number },
): Promise<Response> {
  const path = pathOf(request.url);
  const controller = new AbortController();
  const leave = () => controller.abort(request.signal.reason);
  if (request.signal.aborted) leave();
  else request.signal.addEventListener('abort', leave, { once: true });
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
    // Next answers 500 to a relative one.
    if (location) headers.set('location', upstream.locationFor(location, path, visitor));
    return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
  } catch (error) {
    if (!request.signal.aborted) reportFailure(engine, path, 'The upstream failed', (error as Error)?.cause ?? error);
    const status = controller.signal.aborted ? 504 : 502;
    const headers = new Headers();
    describeRefusal(headers);
    return new Response(plainStatusPage(status), { status, headers });
  } finally {
    clearTimeout(timer);
  }
}

/** The headers that the upstream gets. */
export function headersFor(upstream: Upstream, request: Request, visitor: Visitor): Headers {
  const headers = new Headers(request.headers);
  upstream.forward(headers, [...headers.keys()], visitor);
  // `fetch` always decompresses, so a file keeps its bytes and its length only if it comes plain.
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
