import type { IncomingMessage } from 'node:http';
import type { Draft } from './render-draft.js';
import type { TagForm } from './workbench.js';

const MAX_BYTES = 2 * 1024 * 1024;

export class HttpError extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

const FORBIDDEN_MESSAGE = 'The playground answers only its own page, at 127.0.0.1 or localhost.';

/** Guards against DNS rebinding, in which the name of another site resolves to a loopback address. */
export function refuseOtherHosts({ headers }: IncomingMessage): void {
  if (!/^(?:127\.0\.0\.1|localhost)(?::\d+)?$/.test(headers.host ?? '')) throw new HttpError(403, FORBIDDEN_MESSAGE);
}

/** Plugins run with the user's rights, so no other site may reach them. */
export function refuseOtherOrigins({ headers, method, url }: IncomingMessage): void {
  const { host = '', origin = `http://${host}`, 'sec-fetch-site': site = 'none' } = headers;
  const followsLink = method === 'GET' && url === '/' && headers['sec-fetch-dest'] === 'document';
  const isOwn = origin === `http://${host}` && (site === 'same-origin' || site === 'none' || followsLink);
  if (!isOwn) throw new HttpError(403, FORBIDDEN_MESSAGE);
}

async function readJson(request: IncomingMessage): Promise<Record<string, unknown>> {
  if (request.headers['content-type'] !== 'application/json') throw new HttpError(415, 'Send application/json.');
  // Checking the header is enough, because Node's HTTP parser reads no more than Content-Length bytes.
  if (!(Number(request.headers['content-length']) <= MAX_BYTES)) {
    throw new HttpError(413, 'The playground takes up to 2 MiB. For a larger page, use tagloom render.');
  }
  const text = Buffer.concat(await request.toArray()).toString();
  try {
    return Object(JSON.parse(text));
  } catch {
    throw new HttpError(400, 'The request is not JSON.');
  }
}

const isText = (value: unknown) => typeof value === 'string';

export async function readDraft(request: IncomingMessage): Promise<Draft> {
  const { page, data = '', card = '', url = '' } = await readJson(request);
  if (isText(page) && isText(data) && isText(card) && isText(url)) return { page, data, card, url };
  throw new HttpError(400, 'Send page, data, card and url as text.');
}

export async function readForm(request: IncomingMessage): Promise<TagForm> {
  const { name, attrs, body = '' } = await readJson(request);
  const isPair = (pair: unknown) => Array.isArray(pair) && pair.length > 0 && pair.every(isText);
  if (isText(name) && isText(body) && Array.isArray(attrs) && attrs.every(isPair)) return { name, attrs, body };
  throw new HttpError(400, 'Send a name, a body, and attrs as pairs of text.');
}
