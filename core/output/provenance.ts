/** How long some output holds, and what it shows. */
export interface Freshness {
  /** The seconds for which the output holds. */
  readonly maxAge?: number;
  /** The names by which `cache.invalidate` drops it. */
  readonly labels?: readonly string[];
}

/** How long output holds once a tag in it has failed. */
export const FAILED_SECONDS = 10;

/** What is known of some output beyond its text. Output that is made of other output includes that one's provenance. */
export class Provenance {
  /** A `private` plugin made some of it. */
  isPrivate = false;
  /** It is right for its own page alone, as a footnote or a preview's note is. */
  isPageBound = false;
  /** It holds a `<publish>`. */
  publishes = false;
  /** Its text may hold the markers of callbacks. */
  hasMarkers = false;
  /** In seconds from now. */
  maxAge = Number.POSITIVE_INFINITY;
  /** In milliseconds since 1970. A cache turns `maxAge` into this, so that the output ages while it is kept. */
  expires = Number.POSITIVE_INFINITY;
  labels: Set<string> | undefined = undefined;

  static of(fields: Partial<Provenance>): Provenance {
    return Object.assign(new Provenance(), fields);
  }

  /** Next refuses a static page that asks for the time, so this asks only for output that a cache has kept. */
  get secondsLeft(): number {
    if (this.expires === Number.POSITIVE_INFINITY) return this.maxAge;
    return Math.min(this.maxAge, Math.max(0, Math.ceil((this.expires - Date.now()) / 1000)));
  }

  include(other: Provenance): this {
    this.isPrivate ||= other.isPrivate;
    this.isPageBound ||= other.isPageBound;
    this.publishes ||= other.publishes;
    this.hasMarkers ||= other.hasMarkers;
    this.expires = Math.min(this.expires, other.expires);
    return this.limit(other.maxAge, other.labels);
  }

  limit(maxAge: number, labels?: Iterable<string>): this {
    this.maxAge = Math.min(this.maxAge, maxAge);
    if (!labels) return this;
    this.labels ??= new Set();
    for (const label of labels) this.labels.add(label);
    return this;
  }
}
