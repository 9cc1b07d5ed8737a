import type { HostedEngine } from '../../shared/hosted-engine.js';
import { reportFailure } from '../../shared/report.js';
import * as rules from '../../shared/response-rules.js';
import { plainStatusPage } from '../../shared/status-pages.js';
import { pathOf } from '../../shared/visitor.js';
import { plainBody } from './plain-body.js';

export type EngineOnFetch = HostedEngine<[Request]>;

const rendered = new WeakSet<Response>();

/** Says that a response holds output of an engine, which no adapter may scan again. */
export function markRendered(response: Response): Response {
  rendered.add(response);
  return response;
}

export function discard(response: Response): void {
  response.body?.cancel().catch(() => {});
}

/** Applies the response rules. Without a request, no option may be a function. */
export async function transform(
  hosted: EngineOnFetch,
  response: Response,
  request: Request | undefined,
): Promise<Response> {
  const kind = rules.kindOf(response.status, response.headers);
  if (kind === 'other' || rendered.has(response)) return response;
  if (response.bodyUsed) throw new TypeError("The response's body has been read. Give its reader response.clone().");
  try {
    return markRendered(kind === 'piece' ? refusal(response, 416) : await page(hosted, response, request));
  } catch (error) {
    discard(response);
    throw error;
  }
}

async function page(hosted: EngineOnFetch, response: Response, request: Request | undefined): Promise<Response> {
  const path = pathOf(request?.url ?? '/');
  const settings = hosted.settings([request as Request], path, () => request);
  const statusPage = hosted.statusPages.find(response.status);
  const options = Object.assign(await settings.options, { signal: request?.signal });
  const headers = new Headers(response.headers);
  if (statusPage) rules.describeReplacement(headers);
  else rules.dropStaleHeaders(headers);
  if (settings.isPrivate) rules.markPrivate(headers);
  const { status, statusText } = response;
  const init = status === 206 ? { status: 200, headers } : { status, statusText, headers };

  const isHead = request?.method === 'HEAD';
  if (isHead || statusPage || !response.body) {
    discard(response);
    return new Response(statusPage && !isHead ? await statusPage(options) : null, init);
  }
  const coding = rules.codingOf(response.headers);
  const body = coding ? await plainBody(response.body, coding) : response.body;
  if (!body) {
    reportFailure(hosted.engine, path, 'The page failed', rules.unreadableCoding(coding ?? ''));
    return refusal(response, 502);
  }
  options.charset = rules.charsetOf(response.headers);
  return new Response(body.pipeThrough(hosted.engine.stream(options)), init);
}

function refusal(response: Response, status: number): Response {
  discard(response);
  const headers = new Headers(response.headers);
  rules.describeRefusal(headers);
  return new Response(plainStatusPage(status), { status, headers });
}
