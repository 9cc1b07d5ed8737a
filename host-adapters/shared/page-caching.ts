import type { FreshnessListener } from '../../core/internal.js';
import { askNotToBuffer, grantsLifetime, limitLifetime, markPrivate, varyByCookie } from './cache-rules.js';
import type { Fields } from './fields.js';

interface PageTraits {
  isPrivate: boolean;
  /** Another visitor may get a private page at the same URL. */
  varies: boolean;
  mayDefer: boolean;
  /** The engine has a plugin that may shorten the page's life. */
  hasFreshness: boolean;
  maxAge: number | undefined;
}

/** What caches may do with one page. */
export class PageCaching implements FreshnessListener {
  readonly isPrivate: boolean;
  onRelease: FreshnessListener['onRelease'];
  readonly #traits: PageTraits;
  #seconds: number;
  /** A tag that has not run yet may shorten the page's life to any length. */
  #isUnknown = false;

  constructor(traits: PageTraits) {
    this.isPrivate = traits.isPrivate;
    this.#traits = traits;
    this.#seconds = traits.maxAge ?? Number.POSITIVE_INFINITY;
  }

  limit(seconds: number): void {
    this.#seconds = Math.min(this.#seconds, Math.floor(seconds));
  }

  /**
   * Makes the page's output wait for its tags, if a cache may keep the page and a tag may shorten that time. Call this
   * before the page is rendered. If the result is true, `onRelease` is told when the headers can be written.
   */
  awaitTags(headers: Fields, onRelease?: () => void): boolean {
    if (!this.#traits.hasFreshness || this.isPrivate || this.#seconds === 0 || !grantsLifetime(headers)) return false;
    this.#isUnknown = true;
    const release = (isComplete: boolean) => {
      this.#isUnknown = !isComplete;
      onRelease?.();
    };
    this.onRelease = release;
    return true;
  }

  /** Call as late as possible: only the tags so far count. */
  applyTo(headers: Fields): void {
    if (this.#traits.varies) varyByCookie(headers);
    const seconds = this.#isUnknown ? 0 : this.#seconds;
    if (this.isPrivate) markPrivate(headers);
    else if (Number.isFinite(seconds)) limitLifetime(headers, seconds);
    if (this.#traits.mayDefer) askNotToBuffer(headers);
  }
}
