import type { Engine } from '../../../../core/index.js';
import { messageOf } from '../../../../core/internal.js';
import { Companion, hasCompanion, readSecret } from '../../../shared/companion.js';
import { charsetOf, isHtml } from '../../../shared/response-rules.js';
import { UPSTREAM_TIMEOUT } from '../../../shared/upstream.js';

const MAX_BYTES = 64 * 1024 * 1024;

export interface FetchedSource {
  bytes: Uint8Array;
  charset: string | undefined;
  /** Set if WordPress has handed the page's tags on. */
  seal: string | undefined;
}

export function isUrl(name: string): boolean {
  return /^https?:\/\//i.test(name);
}

/** A URL for messages, without its password. */
export function shownUrl(address: string): string {
  return address.replace(/^(\w+:\/\/)[^/?#]*@/, '$1');
}

/** A CMS's page as a proxy would get it. */
export async function fetchSource(engine: Engine, address: string): Promise<FetchedSource> {
  try {
    const url = new URL(address);
    const headers = new Headers({ accept: 'text/html' });
    if (url.username || url.password) {
      const login = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`));
      headers.set('authorization', `Basic ${login.toString('base64')}`);
    }
    const response = await fetchPage(shownUrl(url.href), headers, 'follow');
    if (!hasCompanion(response.headers)) return await sourceOf(response, undefined);
    await response.body?.cancel();
    if (new URL(response.url).origin !== url.origin)
      throw new Error(`it leads to a WordPress at ${response.url}. Name that address, if it may get TAGLOOM_SECRET`);
    return await fetchSealed(engine, response.url, headers);
  } catch (error) {
    throw new Error(
      `Can't read ${shownUrl(address)}: ${messageOf((error as Error).cause ?? error).replace(/\.$/, '')}.`,
    );
  }
}

/** The secret goes only to a WordPress that the user has named, and follows no redirect. */
async function fetchSealed(engine: Engine, url: string, headers: Headers): Promise<FetchedSource> {
  const secret = readSecret();
  if (!secret) throw new Error('this WordPress shows its tags only to TAGLOOM_SECRET, which is not set');
  const companion = new Companion(engine, secret);
  companion.vouch('GET', new URL(url).pathname, headers);
  const response = await fetchPage(url, headers, 'manual');
  const handover = companion.take(new Headers(response.headers), (problem) => {
    throw new Error(`WordPress's plugin is out of date: ${problem}`);
  });
  if (!handover?.seal) throw new Error('WordPress hands on no tags there');
  return sourceOf(response, handover.seal);
}

async function fetchPage(url: string, headers: Headers, redirect: RequestRedirect): Promise<Response> {
  const response = await fetch(url, { headers, redirect, signal: AbortSignal.timeout(UPSTREAM_TIMEOUT) });
  const type = response.headers.get('content-type');
  if (response.ok && isHtml(type)) return response;
  await response.body?.cancel();
  throw new Error(response.ok ? `it is ${type ?? 'of no stated type'}, not HTML` : `it answered ${response.status}`);
}

async function sourceOf({ body, headers }: Response, seal: string | undefined): Promise<FetchedSource> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body ?? []) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new Error(`it is larger than ${MAX_BYTES / 2 ** 20} MiB`);
    chunks.push(chunk);
  }
  return { bytes: Buffer.concat(chunks), charset: charsetOf(headers), seal };
}
