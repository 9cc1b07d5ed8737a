// What a proxy and its companion plugin in WordPress tell each other. The other half is in tools/wordpress.

import type { Engine } from '../../core/index.js';
import { type TagShape, traitsOf } from '../../core/internal.js';
import { type Fields, listOf } from './fields.js';

/** To WordPress: the secret, or `WITHHELD`. */
const PROOF = 'x-tagloom-proxy';
const WITHHELD = 'none';
/** To WordPress: the guards that the engine has. It keeps the body of any other to itself. */
const GUARDS = 'x-tagloom-guards';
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
  /** Guards that the engine has got since the plugin was written. */
  unknownGuards?: string[];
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

/** The plugin makes every answer vary by the proof. */
export function hasCompanion(answer: Fields): boolean {
  return listOf(answer.get('vary')?.toLowerCase()).includes(PROOF);
}

/** Takes the secret off a request whose answer holds tags, and says whether it did. */
export function withdrawSecret(answer: Fields, request: Fields): boolean {
  if (!request.get(PROOF) || !handoverIn(answer)?.seal) return false;
  request.set(PROOF, WITHHELD);
  return true;
}

export function labelOf({ name, method }: TagShape): string {
  return (method ? `${name}:${method}` : name).toLowerCase();
}

/** A proxy's side of the exchange. */
export class Companion {
  readonly #secret: string;
  readonly #guards: string;
  #lastComplaint: string | undefined;

  constructor(engine: Engine, secret: string) {
    this.#secret = secret;
    this.#guards = traitsOf(engine)
      .filter(({ guard }) => guard)
      .map(labelOf)
      .join();
  }

  /** Marks a request as the proxy's. It gets the secret only if its answer may be a page to render. */
  authenticate(method: string | undefined, path: string, headers: Fields): void {
    const mayRender = PAGE_METHODS.includes(method ?? '') && !NEVER_RENDERED.test(path.split('?')[0]);
    headers.set(PROOF, mayRender ? this.#secret : WITHHELD);
    if (mayRender) headers.set(GUARDS, this.#guards);
  }

  /** Reads what WordPress says, and removes it from the response. `complain` hears once of a plugin that doesn't fit. */
  take(headers: Fields, complain: (problem: string) => void): Handover | undefined {
    const handover = handoverIn(headers);
    if (!handover) return undefined;
    dropOwnHeaders(headers);
    const vary = listOf(headers.get('vary')).filter((name) => !OWN_HEADER.test(name));
    if (vary.length > 0) headers.set('vary', vary.join(', '));
    else headers.delete('vary');
    const problem = problemOf(handover);
    if (problem && problem !== this.#lastComplaint) complain(`${problem}. Write it anew with "tagloom wordpress".`);
    this.#lastComplaint = problem ?? this.#lastComplaint;
    return handover;
  }
}

function problemOf({ wrongSecret, unknownGuards }: Handover): string | undefined {
  if (wrongSecret) return 'it was written for another TAGLOOM_SECRET, so it hands on no tags';
  return unknownGuards && `it doesn't know [${unknownGuards.join('], [')}], so it shows what that should hide`;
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

/** A page's data with WordPress's `user`. The site's own wins. */
export function withUser(data: unknown, user: object | undefined): unknown {
  if (!user || (data as { user?: unknown } | undefined)?.user !== undefined) return data;
  // A copy that keeps getters and methods, since one object may serve all visitors.
  const fields = { ...Object.getOwnPropertyDescriptors(data ?? {}), user: { value: user, enumerable: true } };
  return Object.create(Object.getPrototypeOf(data ?? {}), fields);
}
