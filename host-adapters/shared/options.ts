import { isPromiseLike } from '../../core/common/promises.js';
import { refuseUnknownKeys } from '../../core/common/suggest.js';
import type { Engine } from '../../core/index.js';

type Data = object | undefined;
type Defer = number | false | null | undefined;

/**
 * The options that every host takes. `Args` is the arguments of those that are functions: `(req, res)` on Node,
 * `(request)` elsewhere.
 */
export interface HostOptions<Args extends unknown[]> {
  /** What tags see as `tag.data`: an object for all visitors, or a function of the request. */
  data?: ((...args: Args) => Data | Promise<Data>) | object;
  /** A truthy result leaves the response as it is. */
  skip?(...args: Args): unknown;
  /** The page's CSP nonce. */
  nonce?(...args: Args): string | null | undefined;
  /**
   * Whether the response is private. A private response is kept out of shared caches, and `private` tags fail in any
   * other. The default is true if `data` is a function or a `private` plugin is registered.
   */
  private?: boolean | ((...args: Args) => unknown);
  /** How many milliseconds a call with a `placeholder` may delay the page. After that, its output follows later. */
  defer?: Defer | ((...args: Args) => Defer);
  /** The longest time, in seconds, for which any cache may keep a page. */
  maxAge?: number;
  /** A truthy result shows failures and warnings in the page, and makes the page private. */
  preview?(...args: Args): unknown;
  /** The site's public address, such as `https://example.com`. A relative URL in a tag is fetched from there. */
  origin?: string | URL;
  /**
   * How many of your own proxies are in front of the server. Their `X-Forwarded-*` headers are trusted. `true` means
   * one.
   */
  trustProxy?: boolean | number;
  /** Maps a status or a class (`404`, `'5xx'`) to a template that replaces the body of an HTML error response. */
  statusPages?: Readonly<Record<number | string, string>>;
}

const NAMES = ['data', 'skip', 'nonce', 'private', 'defer', 'maxAge', 'preview', 'origin', 'trustProxy', 'statusPages'];

/** Throws if the engine or an option is invalid. `extraNames` are the host's own options. */
export function checkOptions(engine: Engine, options: HostOptions<never>, extraNames: readonly string[]): void {
  checkEngine(engine);
  refuseUnknownKeys(options, [...NAMES, ...extraNames], 'option');
  expectType(options.data, ['object', 'function'], 'data must be an object, or a function that gives one.');
  expectType(options.skip, ['function'], 'skip must be a function of the request.');
  expectType(options.nonce, ['function'], 'nonce must be a function, since each response needs its own.');
  expectType(options.private, ['boolean', 'function'], 'private must be true, false or a function of the request.');
  expectType(options.statusPages, ['object'], "statusPages must be an object, such as { 404: '<h1>Lost?</h1>' }.");
  expectType(
    options.preview,
    ['function'],
    'preview must be a function of the request, since it is for editors alone.',
  );
  const { defer, maxAge = 0, trustProxy = false } = options;
  if (typeof defer !== 'function') readDefer(defer);
  if (!(Number.isSafeInteger(maxAge) && maxAge >= 0))
    throw new TypeError('maxAge must be a whole number of seconds, such as 300.');
  if (typeof trustProxy !== 'boolean' && !(Number.isInteger(trustProxy) && trustProxy >= 0))
    throw new TypeError('trustProxy must be true, false or the number of proxies in front.');
}

export function readDefer(given: Defer): number | undefined {
  if (given === false || given == null) return undefined;
  if (typeof given === 'number' && given >= 0 && given < 2 ** 31) return given;
  throw new TypeError('defer must be a number of milliseconds such as 100, false, or a function that gives one.');
}

/** Throws unless `engine` is an engine. `usage` is an example of the correct call, for the message. */
export function checkEngine(engine: Engine, usage?: string): void {
  if (Array.isArray(engine?.tags)) return;
  throw new TypeError(`That is not an engine. Pass what createEngine() returns${usage ? `: ${usage}` : ''}.`);
}

export function expectType(value: unknown, types: readonly string[], message: string): void {
  if (value !== undefined && !types.includes(typeof value)) throw new TypeError(message);
}

/** Parses an option's URL, which must be http or https. Errors don't quote the URL, since it may hold a password. */
export function readAddress(name: string, given: string | URL | undefined): URL {
  const url = given !== undefined && URL.canParse(given) ? new URL(given) : undefined;
  if (!url || !/^https?:$/.test(url.protocol))
    throw new TypeError(`${name} must start with http:// or https://, as in https://example.com.`);
  if (url.username || url.password || url.search || url.hash)
    throw new TypeError(`${name} can't hold a user name, a query or a #fragment. Write it as ${url.origin}.`);
  return url;
}

export function readOrigin(given: string | URL): string {
  const { origin, pathname } = readAddress('origin', given);
  if (pathname !== '/') throw new TypeError(`origin can't hold a path. Write it as ${origin}.`);
  return origin;
}

/**
 * Returns an option's value for one request. It throws for a promise, because a promise is truthy, and so an async
 * `skip` would send every page's source.
 */
export function resolveOption<Args extends unknown[], Value>(
  name: string,
  option: Value | ((...args: Args) => Value),
  args: Args,
): Value {
  const value = typeof option === 'function' ? (option as (...args: Args) => Value)(...args) : option;
  if (!isPromiseLike(value)) return value;
  value.then(undefined, () => {});
  throw new TypeError(`${name} gave a promise. Only data may be async.`);
}
