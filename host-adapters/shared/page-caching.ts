import { askNotToBuffer, FAILED_PAGE_SECONDS, limitLifetime, markPrivate, varyByCookie } from './cache-rules.js';
import type { Fields } from './fields.js';

interface PageTraits {
  isPrivate: boolean;
  /** Another visitor may get a private page at the same URL. */
  varies: boolean;
  mayDefer: boolean;
  maxAge: number | undefined;
}

/** What caches may do with one page. */
export class PageCaching {
  readonly isPrivate: boolean;
  hasFailedTag = false;
  readonly #varies: boolean;
  readonly #mayDefer: boolean;
  readonly #maxAge: number;

  constructor({ isPrivate, varies, mayDefer, maxAge = Number.POSITIVE_INFINITY }: PageTraits) {
    this.isPrivate = isPrivate;
    this.#varies = varies;
    this.#mayDefer = mayDefer;
    this.#maxAge = maxAge;
  }

  /** Call as late as possible: only the failures so far count. */
  applyTo(headers: Fields): void {
    if (this.#varies) varyByCookie(headers);
    const seconds = this.hasFailedTag ? Math.min(this.#maxAge, FAILED_PAGE_SECONDS) : this.#maxAge;
    if (this.isPrivate) markPrivate(headers);
    else if (Number.isFinite(seconds)) limitLifetime(headers, seconds);
    if (this.#mayDefer) askNotToBuffer(headers);
  }
}
