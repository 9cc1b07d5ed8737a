import type { Handover } from '../../shared/companion.js';
import type { HostedEngine } from '../../shared/hosted-engine.js';
import { reportFailure } from '../../shared/report.js';
import * as rules from '../../shared/response-rules.js';
import { plainStatusPage } from '../../shared/status-pages.js';
import { pathOf } from '../../shared/visitor.js';
import { plainBody } from './plain-body.js';
import { renderedBody } from './rendered-body.js';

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
  const handover = hosted.takeHandover([request as Request], pathOf(request?.url ?? '/'), response.headers);
  if (rendered.has(response) || (handover && !handover.seal)) return response;
  if (kind === 'other') {
    if (!handover || !rules.mayHaveBody(response.status)) return response;
    reportFailure(hosted.engine, pathOf(request?.url ?? '/'), 'The page failed', rules.unrenderedTags());
    return refusal(response, 502);
  }
  if (response.bodyUsed) throw new TypeError("The response's body has been read. Give its reader response.clone().");
  try {
    return markRendered(kind === 'piece' ? refusal(response, 416) : await page(hosted, response, request, handover));
  } catch (error) {
    discard(response);
    throw error;
  }
}

async function page(
  hosted: EngineOnFetch,
  response: Response,
  request: Request | undefined,
  handover: Handover | undefined,
): Promise<Response> {
  const path = pathOf(request?.url ?? '/');
  const { caching, options: given } = hosted.settings([request as Request], { path, request: () => request, handover });
  const statusPage = hosted.statusPages.find(response.status);
  const options = Object.assign(await given, { signal: request?.signal });
  const headers = new Headers(response.headers);
  if (statusPage) rules.describeReplacement(headers);
  else rules.dropStaleHeaders(headers);
  const { status, statusText } = response;
  const init = status === 206 ? { status: 200, headers } : { status, statusText, headers };
  const answer = (body: BodyInit | null) => {
    caching.applyTo(headers);
    return new Response(body, init);
  };

  let release = () => {};
  const awaitsTags = !statusPage && caching.awaitTags(headers, () => release());
  const isHead = request?.method === 'HEAD';
  if (isHead || statusPage || !response.body) {
    discard(response);
    return answer(statusPage && !isHead ? await statusPage(options) : null);
  }
  const coding = rules.codingOf(response.headers);
  const body = coding ? await plainBody(response.body, coding) : response.body;
  if (!body) {
    reportFailure(hosted.engine, path, 'The page failed', rules.unreadableCoding(coding ?? ''));
    return refusal(response, 502);
  }
  options.charset = rules.charsetOf(response.headers);
  const released =
    awaitsTags &&
    new Promise<void>((resolve) => {
      release = resolve;
    });
  const output = renderedBody(hosted.engine, body, options);
  // A tag that fails at once shortens the page's life in caches.
  if (!caching.isPrivate) await output.started;
  await released;
  return answer(output.body);
}

function refusal(response: Response, status: number): Response {
  discard(response);
  const headers = new Headers(response.headers);
  rules.describeRefusal(headers);
  return new Response(plainStatusPage(status), { status, headers });
}
