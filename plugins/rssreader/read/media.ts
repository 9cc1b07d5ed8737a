import { absolute, type Enclosure } from './item.js';

const AVATAR =
  /^https?:\/\/(?:(?:[^/]*\.)?(?:g|lib)ravatar\.\w+\/|avatars?\d*\.)|\/(?:avatars\/|avatar\/[\da-f]+\b|user_avatar\/)/i;

/** Blogs and forums attach their author's face to every item. */
export const isAvatar = (url: string): boolean => AVATAR.test(url);

/** Null without a usable URL. Feeds write a length of 0 or -1 for one that they don't know. */
export function enclosureOf(
  link: string | undefined,
  base: string | undefined,
  type = '',
  length = '',
): Enclosure | null {
  const url = absolute(link, base);
  if (!url) return null;
  return {
    url,
    type: /^[\w.+-]{1,64}\/[\w.+-]{1,128}/.exec(type.trim().toLowerCase())?.[0] ?? null,
    bytes: Number(/^\d{1,15}$/.exec(length.trim().replaceAll(',', ''))?.[0]) || null,
  };
}

/** An episode's cover is often attached too, and may come first. */
export function mainEnclosure(candidates: readonly (Enclosure | null)[]): Enclosure | null {
  const usable = candidates.filter((each) => each !== null);
  return usable.find(({ type }) => !type?.startsWith('image/')) ?? usable[0] ?? null;
}
