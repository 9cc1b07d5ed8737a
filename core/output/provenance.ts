/** How long some output stays fresh, and the labels of the data that it shows. */
export interface Freshness {
  /** The number of seconds for which the output stays fresh. */
  readonly maxAge?: number;
  /** The names by which `cache.invalidate` drops the output. */
  readonly labels?: readonly string[];
}

/** How long output stays fresh if a tag in it has failed. */
export const FAILED_SECONDS = 10;

/** Metadata about some output. Output that is built from other output includes the provenance of that output. */
export class Provenance {
  /** A `private` plugin produced some of the output. */
  isPrivate = false;
  /** The output is valid only on its own page, as a footnote or a preview's note is. */
  isPageBound = false;
  /** The output contains a `<publish>`. */
  publishes = false;
  /** The output's text may contain callback markers. */
  hasMarkers = false;
  /** The remaining lifetime, in seconds. */
  maxAge = Number.POSITIVE_INFINITY;
  /** The expiry time, in milliseconds since 1970. A cache converts `maxAge` to this, so that stored output ages. */
  expires = Number.POSITIVE_INFINITY;
  labels: Set<string> | undefined = undefined;

  static of(fields: Partial<Provenance>): Provenance {
    return Object.assign(new Provenance(), fields);
  }

  /** Next.js rejects a static page that reads the time, so this getter reads it only for output from a cache. */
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
