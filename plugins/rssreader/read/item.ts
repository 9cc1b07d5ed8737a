/** A file that comes with an item, such as a podcast's episode. */
export interface Enclosure {
  url: string;
  type: string | null;
  bytes: number | null;
}

/** An item is one entry of a feed, as plain text and absolute URLs. A field is null if the feed doesn't have it. */
export interface Item {
  title: string | null;
  link: string | null;
  description: string | null;
  /** The date is in the format of `toISOString()`. */
  date: string | null;
  author: string | null;
  image: string | null;
  enclosure: Enclosure | null;
  /** This is the title of the item's feed. */
  feed: string | null;
}

/** An entry is an item as it is cached, with extra fields that templates don't see. */
export interface Entry extends Item {
  /** The item's id is kept only if it is a URI, and so means the same in every feed. */
  id?: string;
  /** The feed gave a day with no time, which no time zone may move. */
  dayOnly?: true;
}

export const MAX_ITEMS = 100;
/**
 * A title or an author keeps `MAX_LABEL` characters, and a description `MAX_DESCRIPTION`. Longer text ends in `CUT`.
 */
export const MAX_LABEL = 1000;
export const MAX_DESCRIPTION = 20_000;
export const CUT = '…';
/** Only this many characters of a field's markup are read. */
export const MAX_MARKUP = 200_000;
export const MAX_URL = 4096;

/** Resolves a link from a feed. Returns null unless the result is an http or https URL within `MAX_URL`. */
export function absolute(link: string | undefined, base: string | undefined): string | null {
  const text = link?.trim();
  if (!text || text.length > MAX_URL || !URL.canParse(text, base)) return null;
  const { protocol, href } = new URL(text, base);
  return /^https?:$/.test(protocol) && href.length <= MAX_URL ? href : null;
}

export const globalId = (id: string): string | undefined =>
  id.length <= MAX_URL ? /^\s*((?:https?|urn|tag|yt):\S+)\s*$/i.exec(id)?.[1] : undefined;

/** Returns the first truthy result of `read`, or null. Later candidates are not read. */
export function firstOf<T, R>(candidates: Iterable<T>, read: (candidate: T) => R | null | undefined): R | null {
  for (const candidate of candidates) {
    const result = read(candidate);
    if (result) return result;
  }
  return null;
}
