// What a proxy and its companion plugin in WordPress tell each other. The other half is in tools/wordpress.

import { type Fields, listOf } from './fields.js';

/** To WordPress: the secret, or `WITHHELD`. */
const PROOF = 'x-tagloom-proxy';
const WITHHELD = 'none';
/** From WordPress: a `Handover`, as JSON. */
const HANDOVER = 'x-tagloom';
/** PHP reads an underscore or a dot as a hyphen. */
const OWN_HEADER = /^x[-_.]tagloom(?:[-_.]|$)/i;

const PAGE_METHODS = ['GET', 'HEAD', 'POST'];
/** Only the URL may decide this: a header could make a cache keep a page without its tags. */
const NEVER_RENDERED =
  /\/wp-(?:admin|json|content|includes)(?:\/|$)|\/(?:wp-login|wp-cron|xmlrpc)\.php$|\.(?:css|m?js|json|xml|txt|pdf|zip|ico|png|jpe?g|gif|webp|avif|svg|woff2?|mp[34])$/i;

const MIN_SECRET_LENGTH = 16;

/** What WordPress says about one response. */
export interface Handover {
  /** What its tags are sealed with. A response without one holds no tags, and is left alone. */
  seal?: string;
  /** The visitor, if logged in. */
  user?: object;
  mayEdit?: boolean;
  /** The plugin was written for another secret. */
  wrongSecret?: boolean;
}

export function readSecret(): string | undefined {
  const secret = globalThis.process?.env.TAGLOOM_SECRET?.trim();
  if (!secret) return undefined;
  if (secret.length >= MIN_SECRET_LENGTH && /^[!-~]+$/.test(secret)) return secret;
  throw new TypeError(
    `TAGLOOM_SECRET must be at least ${MIN_SECRET_LENGTH} ASCII characters, without spaces. Make one with "openssl rand -hex 32".`,
  );
}

/** No visitor may send these, or see them. */
export function dropOwnHeaders(headers: Fields): void {
  for (const name of [...headers.keys()]) if (OWN_HEADER.test(name)) headers.delete(name);
}

/** Marks a request as the proxy's. It gets the secret only if its answer may be a page to render. */
export function vouch(secret: string, method: string | undefined, path: string, headers: Fields): void {
  const mayRender = PAGE_METHODS.includes(method ?? '') && !NEVER_RENDERED.test(path.split('?')[0]);
  headers.set(PROOF, mayRender ? secret : WITHHELD);
}

/** Takes the secret off a request whose answer holds tags, and says whether it did. */
export function withdrawSecret(answer: Fields, request: Fields): boolean {
  if (!request.get(PROOF) || !handoverIn(answer)?.seal) return false;
  request.set(PROOF, WITHHELD);
  return true;
}

/** Reads what WordPress says, and removes it from the response. */
export function takeHandover(headers: Fields): Handover | undefined {
  const handover = handoverIn(headers);
  if (!handover) return undefined;
  dropOwnHeaders(headers);
  const vary = listOf(headers.get('vary')).filter((name) => !OWN_HEADER.test(name));
  if (vary.length > 0) headers.set('vary', vary.join(', '));
  else headers.delete('vary');
  return handover;
}

function handoverIn(headers: Fields): Handover | undefined {
  const text = headers.get(HANDOVER);
  if (text == null) return undefined;
  try {
    const handover: Handover = JSON.parse(text);
    if (handover.seal === undefined || /^[\da-f]{32}$/.test(handover.seal)) return handover;
  } catch {
    // It is refused below.
  }
  headers.delete(HANDOVER);
  throw new Error('Its X-Tagloom header can\'t be read. Write the plugin anew with "tagloom wordpress".');
}
