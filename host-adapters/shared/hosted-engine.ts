import type { Engine, RenderOptions } from '../../core/index.js';
import { isThenable, NO_ORIGIN } from '../../core/internal.js';
import { checkOptions, type HostOptions, readOrigin } from './options.js';
import { StatusPages } from './status-pages.js';
import { type Arrival, type Visitor, visitorOf } from './visitor.js';

/** What the options say about one page. */
export interface PageSettings {
  isPrivate: boolean;
  /** A promise only where `data` gave one. */
  options: RenderOptions | Promise<RenderOptions>;
}

interface HostTraits {
  /** The names of the host's own options. */
  extraNames?: readonly string[];
  /** Where tags fetch relative URLs unless `origin` is set. */
  defaultOrigin?: string;
}

/** An engine with a host's options, checked once. */
export class HostedEngine<Args extends unknown[]> {
  readonly engine: Engine;
  readonly statusPages: StatusPages;
  /** Undefined leaves it to the host's own setting. */
  readonly proxies: number | undefined;
  readonly #options: HostOptions<Args>;
  readonly #origin: string | undefined;
  readonly #pageOrigin: string | undefined;
  readonly #private: NonNullable<HostOptions<Args>['private']>;
  readonly #actionPaths: string[];

  constructor(engine: Engine, options: HostOptions<Args>, { extraNames = [], defaultOrigin }: HostTraits = {}) {
    checkOptions(engine, options, extraNames);
    this.engine = engine;
    this.statusPages = new StatusPages(engine, options.statusPages ?? {});
    this.proxies = options.trustProxy === undefined ? undefined : Number(options.trustProxy);
    this.#options = options;
    this.#origin = options.origin === undefined ? undefined : readOrigin(options.origin);
    this.#pageOrigin = this.#origin ?? defaultOrigin;
    this.#private = options.private ?? (typeof options.data === 'function' || engine.tags.some((tag) => tag.private));
    this.#actionPaths = engine.tags.flatMap((tag) => tag.actionPath ?? []);
  }

  isAction(path: string): boolean {
    if (!this.#actionPaths.some((prefix) => path.startsWith(prefix))) return false;
    const { pathname } = new URL(NO_ORIGIN + path);
    return this.#actionPaths.some((prefix) => `${pathname}/`.startsWith(`${prefix}/`));
  }

  visitor(arrival: Arrival, proxies = this.proxies ?? 0): Visitor {
    return visitorOf(arrival, proxies, this.#origin);
  }

  get maySkip(): boolean {
    return this.#options.skip !== undefined;
  }

  skips(args: Args): boolean {
    return Boolean(atOnce('skip', this.#options.skip?.(...args)));
  }

  /** `request` is called only if a private tag asks for it. `ownOrigin` is where the server itself listens. */
  settings(args: Args, path: string, request: () => Request | undefined, ownOrigin = NO_ORIGIN): PageSettings {
    const { data: given, nonce } = this.#options;
    const isPrivate = Boolean(
      typeof this.#private === 'function' ? atOnce('private', this.#private(...args)) : this.#private,
    );
    const options: RenderOptions = {
      // Joined, not resolved: a path such as //example.com must not name a host.
      url: (this.#pageOrigin ?? ownOrigin) + path,
      shared: !isPrivate,
      nonce: atOnce('nonce', nonce?.(...args)) ?? undefined,
      get request() {
        return request();
      },
    };
    const withData = (data: unknown) => Object.assign(options, { data: data ?? undefined });
    const data: unknown = typeof given === 'function' ? given(...args) : given;
    if (!isThenable(data)) return { isPrivate, options: withData(data) };
    const later = Promise.resolve(data).then(withData);
    // A response without a body never awaits it.
    later.catch(() => {});
    return { isPrivate, options: later };
  }
}

/** A promise is truthy, so an async `skip` would send every page's source. */
function atOnce<Value>(name: string, value: Value): Value {
  if (!isThenable(value)) return value;
  value.then(undefined, () => {});
  throw new TypeError(`${name} gave a promise. Only data may be async.`);
}
