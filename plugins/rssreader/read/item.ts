/** A file that comes with an item, such as a podcast's episode. */
export interface Enclosure {
  url: string;
  type: string | null;
  bytes: number | null;
}

/** One entry of a feed, as plain text and absolute URLs. Null is what the feed doesn't give. */
export interface Item {
  title: string | null;
  link: string | null;
  description: string | null;
  /** As `toISOString()` writes it. */
  date: string | null;
  author: string | null;
  image: string | null;
  enclosure: Enclosure | null;
  /** The title of its feed. */
  feed: string | null;
}

/** An item as it is cached, with what templates don't see. */
export interface Entry extends Item {
  /** Its id, if that is a URI and so means the same in every feed. */
  id?: string;
  /** The feed gave a day with no time, which no time zone may move. */
  dayOnly?: true;
}

export const MAX_ITEMS = 100;
/** Characters kept of a title or an author, and of a description. A longer one ends in `CUT`. */
export const MAX_LABEL = 1000;
export const MAX_DESCRIPTION = 20_000;
export const CUT = '…';
/** Characters of a field's markup that are looked at. */
export const MAX_MARKUP = 200_000;
export const MAX_URL = 4096;

/** Resolves a link from a feed. Only http and https count. */
export function absolute(link: string | undefined, base: string | undefined): string | null {
  const text = link?.trim();
  if (!text || text.length > MAX_URL || !URL.canParse(text, base)) return null;
  const { protocol, href } = new URL(text, base);
  return /^https?:$/.test(protocol) && href.length <= MAX_URL ? href : null;
}

export const globalId = (id: string): string | undefined =>
  id.length <= MAX_URL ? /^\s*((?:https?|urn|tag|yt):\S+)\s*$/i.exec(id)?.[1] : undefined;

/** The first result that is not empty. Later candidates are not worked on. */
export function firstOf<T, R>(candidates: Iterable<T>, read: (candidate: T) => R | null | undefined): R | null {
  for (const candidate of candidates) {
    const result = read(candidate);
    if (result) return result;
  }
  return null;
}
