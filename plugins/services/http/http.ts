import { inRange, MAX_DELAY } from '../options.js';
import { reasonOf } from '../reason.js';
import { untilAborted } from '../waiting.js';
import { addressIn, Guard } from './guard.js';
import { firstHop, locationOf, nextHop, shown, type Transport, webUrl } from './request.js';
import { limitedResponse } from './response.js';

export interface HttpOptions {
  /** Hosts that may be reached although they are not public, each as `host` or `host:port`. */
  allowHosts?: readonly string[];
  /** Milliseconds for a whole exchange, with its redirects and its body. Default 10,000. */
  timeout?: number;
  /** The largest body, after decompression. Default 10 MiB. */
  maxBytes?: number;
  /** Sent unless a request has its own `User-Agent`. */
  userAgent?: string;
}

/** What `http.fetch` takes: these fields of a web `RequestInit`, and limits for this request alone. */
export type HttpInit = Pick<RequestInit, 'method' | 'headers' | 'body' | 'signal' | 'redirect'> &
  Pick<HttpOptions, 'timeout' | 'maxBytes'>;

export const DEFAULT_MAX_BYTES = 10 * 1024 * 1024;
const MAX_REDIRECTS = 5;

/** Fetches URLs that editors wrote: public addresses only, within a deadline and a size. */
export class Http {
  /** The allowed hosts, normalised and sorted. Make them part of the key under which a response is cached. */
  readonly allowHosts: readonly string[];
  /** The largest body, after decompression. */
  readonly maxBytes: number;
  readonly #timeout: number;
  readonly #userAgent: string;
  readonly #guard: Guard;
  #transport: Promise<Transport> | undefined;

  constructor(options: HttpOptions = {}) {
    this.#guard = new Guard(options.allowHosts ?? []);
    this.allowHosts = this.#guard.allowHosts;
    this.maxBytes = inRange('maxBytes', options.maxBytes ?? DEFAULT_MAX_BYTES, 1, Infinity);
    this.#timeout = inRange('timeout', options.timeout ?? 10_000, 1, MAX_DELAY);
    this.#userAgent = options.userAgent ?? 'Mozilla/5.0 (compatible; Tagloom)';
  }

  /** As the web's `fetch`. The deadline and `maxBytes` also apply while the body is read. */
  async fetch(url: string | URL, init: HttpInit = {}): Promise<Response> {
    const target = webUrl(url);
    const maxBytes = inRange('maxBytes', init.maxBytes ?? this.maxBytes, 1, Infinity);
    const timeout = inRange('timeout', init.timeout ?? this.#timeout, 1, MAX_DELAY);
    const exchange = startExchange(target, timeout, init.signal);
    try {
      const { response, ...arrival } = await untilAborted(this.#follow(target, init, exchange.signal), exchange.signal);
      return Object.defineProperties(limitedResponse(response, { ...exchange, maxBytes }), {
        url: { value: arrival.url.href.split('#')[0] },
        redirected: { value: arrival.redirects > 0 },
      });
    } catch (error) {
      throw exchange.fail(error);
    }
  }

  /** Closes the pooled connections, and fails the requests that are running. */
  async dispose(): Promise<void> {
    const transport = this.#transport;
    this.#transport = undefined;
    await transport?.then(
      (open) => open.close(),
      () => {},
    );
  }

  async #follow(url: URL, init: HttpInit, signal: AbortSignal) {
    this.#transport ??= import('./transport.js').then(({ createTransport }) => createTransport(this.#guard));
    const transport = await this.#transport;
    let hop = await firstHop(url, init, this.#userAgent);
    for (let redirects = 0; ; redirects++) {
      const address = addressIn(hop.url);
      if (address) this.#guard.checkAddresses(hop.url, [address]);
      signal.throwIfAborted();
      const response = await transport.send(hop, signal);
      const location = locationOf(response);
      if (location === undefined || init.redirect === 'manual') return { response, url: hop.url, redirects };
      await response.body?.cancel().catch(() => {});
      if (init.redirect === 'error') throw new Error("it redirects, and redirect is 'error'");
      if (redirects === MAX_REDIRECTS) throw new Error(`it redirects more than ${MAX_REDIRECTS} times`);
      hop = nextHop(hop, response.status, location);
    }
  }
}

/** The lifetime of one `fetch`: it ends with the body, the deadline or the caller's signal. */
function startExchange(url: URL, timeout: number, outer: AbortSignal | null | undefined) {
  outer?.throwIfAborted();
  const controller = new AbortController();
  const failure = (reason: string, options?: ErrorOptions) =>
    new Error(`Can't fetch ${shown(url)}: ${reason}`, options);
  const finish = () => {
    clearTimeout(timer);
    outer?.removeEventListener('abort', leave);
  };
  const end = (error: unknown): unknown => {
    finish();
    controller.abort(error);
    return controller.signal.reason;
  };
  const leave = () => end(outer?.reason);
  const timer = setTimeout(() => {
    const late = failure(`no full answer within ${timeout} ms, the timeout option of Http`);
    end(Object.assign(late, { name: 'TimeoutError' }));
  }, timeout);
  // A body that no one reads must not hold the process open.
  timer.unref?.();
  outer?.addEventListener('abort', leave);
  return { signal: controller.signal, finish, fail: (cause: unknown) => end(failure(reasonOf(cause), { cause })) };
}
